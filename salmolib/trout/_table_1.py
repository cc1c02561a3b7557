"""Table 1 of Rosenfeld (2014): the densities that its model predicts, and those of real streams."""

import math

from salmolib.trout._age_classes import Habitat

# The paper's model output, as printed.
TABLE_1_POOL = Habitat(
    density=(0.39, 0.14, 0.09),
    efficiency=(0.09, 0.30, 0.53),
    capture_success=(0.79, 0.97, 0.99),
    focal_velocity_cm_s=(2.8, 3.0, 3.7),
)
TABLE_1_RIFFLE = Habitat(
    density=(0.74, 0.06, 0.0),
    efficiency=(0.21, 0.15, 0.0),
    capture_success=(0.59, 0.94, math.nan),
    focal_velocity_cm_s=(10.1, 14.4, math.nan),
)

# Means of 33 streams in coastal British Columbia: Rosenfeld et al. (2000), as given in Table 1.
OBSERVED_POOL = Habitat(density=(0.44, 0.16, 0.12))
OBSERVED_RIFFLE = Habitat(density=(0.66, 0.06, 0.02))
