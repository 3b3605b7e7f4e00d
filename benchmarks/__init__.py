"""Speed, as ratios measured in one run. See docs/speed.md."""

import os

from isofreq.base.threads import ONE_THREAD

os.environ.update(ONE_THREAD, SSQ_PARALLEL="0")
for forced in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):  # These would hold the peers' BLAS back.
    os.environ.pop(forced, None)
