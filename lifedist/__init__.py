"""Flexible lifetime distributions: models, fits, and the answers that follow from them.

    import lifedist as ld

    fit = ld.fit("weibull", ld.dataset("genfan"))
    print(ld.reliability.b_life(fit))

`help()` on each name gives an example, which takes `ld` to be imported. Some arguments mean the
same everywhere:

- `model`: an id such as "weibull", an expression such as "weibull + chen", or a `Model`.
- `sample`: a `Sample`, or a plain array of complete data.
- `level`: the confidence of an interval or a band, such as 0.95.
- `seed`: of the random draws. One seed gives the same numbers on any executor.
- `executor`: any `concurrent.futures.Executor` to spread the work on, such as `local_executor()`.
- `progress`: a function that is called with `(done, total)`.
"""

# The public names are listed in `__init__.pyi`. Each is imported on first use, so that a worker or
# a page loads only what it needs.
import sys as _sys

import lazy_loader

# Imported now, so that the function takes this name from the subpackage and keeps it.
from lifedist.models.expressions import models as models
from lifedist.moved import forward_old_paths
from lifedist.version import __version__ as __version__

forward_old_paths()

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
# lazy_loader gives the package a class of its own, to guard `models`. Then no function that uses
# `ld` could be sent to a worker, as only plain modules are pickled.
_sys.modules[__name__].__class__ = type(_sys)
