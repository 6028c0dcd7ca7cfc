"""The search's tuned constants, each with its reason. `benchmarks/optima.py` and
`benchmarks/unseen_data.py` show what a change to one does to the hit rates.
"""

# Starting points

# By the number of the law's free parameters: local maxima multiply with each.
STARTS = (0, 4, 12, 48, 96, 192)
STARTS_FOR_EACH_FURTHER = 24  # past five, more starts cost more than they find
STARTS_FOR_BRANCHES = 16  # in a sum or a mixture, each part can serve any stretch of the data
# Sobol points span each of these in turn, in w: most maxima are near, and a few are very far.
START_SPANS = (1.5, 3.0, 5.0, 8.0)
# Shares of the failures at which starts are refined. The ends decide which tail a law takes.
PLOT_SHARES = (0.0, 0.08, 0.25, 0.5, 0.75, 0.92, 1.0)
REFINING_STEPS = 5  # enough to reach the data; more would draw every start to one point
STEEPENING_STEPS = 7  # a steep component lies many bends of its valley away

# Climbing

LONGEST_BHHH_STEP = 2.0  # in w. The stand-in for the Hessian is rough, and good only nearby.
LONGEST_NEWTON_STEP = 6.0  # a few such steps cross the whole range of a double
REACHES = (0.3, 1.0, 3.0)  # of the trust radius, for a climb that may be far from its top
GOOD_STEP = 0.7  # of the expected gain. A step that gains less has left a curved ridge.
SETTLED = 1e-4  # a Newton step this short leaves an error of about its square
LEVEL = 1e-6  # a gain this small, twice running, ends a climb towards a limit
MOST_NEWTON_STEPS = 120  # only a crawl towards a limit takes over 30

# Thinning the climbers

ROUND = 7  # BHHH steps between two thinnings. With 5, about one search in 500 ends lower.
RIGID_ROUND = 4  # a law of one or two parameters has one hill
# The first round only sorts hills from plains, which a stand-in of so few rows shows as well. Not
# so for a mixture, where one population can be a few neighbours that the stand-in merges.
FIRST_ROUND_ROWS = 32
THINNING = 3
FINALISTS = 10  # with 5, about one search in 150 loses its best maximum
MET = 0.15  # climbers this close in w go on to the same top
SAME_VALUE = 1e-4  # ends this close in value are one top, relabelled or further along its ridge
ON_A_TRAIL = 0.3  # from a point that another has passed, which is one step from its next

# Stopping early

SPIKE_CHECKS = 3  # steps from one to the next, as each costs about as much as a step
# A climber is abandoned if this many steps at its pace would not bring it level with a known top.
PATIENCE = 100
SLOW_START = 4  # the steps in which a trust radius is still growing, and patience is tenfold
ENDING_PACE = 1e-5
# After so many steps the climbers are crawling along ridges to limits, and only the foremost need
# go on: those that the patience, shared over the steps so far, would bring level with the leader.
CRAWLING_AFTER, CRAWLING_PATIENCE = 16, 400
SMOOTH = 1.3  # a spike ratio below which that leader is not on its way to a spike
LEVEL_AFTER, LEVEL_PACE = 19, 3e-5  # at this pace, all the steps that are left would gain 0.003

# Large samples

COARSE_ROWS = 300  # below this, an evaluation's cost is overhead, so fewer rows save nothing
# With more rows than this, and more failures than this to a coefficient, a first fit has the
# slopes nearly right whatever the baseline, which can then be searched for on its residuals.
MANY_ROWS = 1000
AMPLE_FAILURES = 50
# A stand-in misjudges a log-likelihood by less than this, so only tops within it can be the best.
STAND_IN_ERROR = 5.0
STAND_IN_TOPS = 3
FINER_ROWS = 10_000  # a second stand-in, which leaves about one step to take on all the rows
POLISHING_STEPS = 40  # on many rows each is dear, and only a limit takes more than a few

# Nested models

# A regular maximum that leads every spike and limit by this much crowded out no higher one.
CLEAR_LEAD = 0.5
# Up to this many parameters the starts are dense enough to be trusted over large sub-models.
DENSELY_SEARCHED = 4
# A glance at a sub-model takes this share of its starts, and these BHHH steps.
GLANCE_SHARE, GLANCE_STEPS = 4, 5
# What is left to gain is taken as this many further steps, and at most so much: about 97% of
# searches gain less after their first round.
GLANCE_PATIENCE, GLANCE_MARGIN = 10, 1.0
# Each term left out is one more search, and with many terms none moves the others far.
MOST_TERMS_LEFT_OUT = 6

# Degenerate fits

SPIKE = 3.0  # the ratio at a maximum; smooth fits to real data stay below 2
# A search can stall on its way to a spike. A true limit with a hard edge has a ratio near 2.
STALLED_SPIKE = 2.15
# A law of one or two parameters cannot peak on one failure and still cover the rest. Its ratio can
# be large on coarse data, but is this many times larger only when the whole law collapses.
RIGID_ALLOWANCE = 30.0
TIED_RESIDUALS = 1e-5  # log times that are closer than this differ only by rounding
FLATTEST_MAXIMUM = 2e-5  # a curvature that gives a standard error of 200 in w: no estimate
FLAT_AT_A_LIMIT = 1e-2  # once one axis is open, those nearly as flat belong to the same ridge
LONGEST_LAST_STEP = 5e-3  # Newton's step vanishes at a top, and stays near 1 towards a limit
LARGEST_LAST_GAIN = 1e-6  # what that step may still promise at a top
STILL_RISING = 0.05  # a slope at which a climb that had to stop was not yet level
MOST_ROUNDING = 1e-4  # a value that moves more with its parameters' last digits is noise
