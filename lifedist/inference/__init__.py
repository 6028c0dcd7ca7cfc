"""What follows from fits: intervals, tests, rankings, regression and simulation."""

import lazy_loader

# `lifedist.reliability` is looked up here, perhaps before anything has imported it.
__getattr__ = lazy_loader.attach(__name__, ["reliability"])[0]
