"""Santa Cruz County: is there a share of pool that holds the most older steelhead?"""

from itertools import product

import numpy as np
import pandas as pd

from salmolib import checks
from salmolib_book.rivers._fitting import as_numbers, poisson, require_columns

_EDGES = (0, 0.2, 0.4, 0.6, 0.8, 1)


def _fit(surveys: pd.DataFrame, fish: str, within_sites: bool) -> tuple[pd.Series, pd.DataFrame]:
    checks.one_of("fish", fish, ("older", "young"))
    surveys = require_columns("surveys", surveys, ["year", "site", "pool_share", fish])
    checks.between("pool_share", surveys["pool_share"], 0, 1)
    levels = ["year", "site"] if within_sites else ["year"]
    for name in levels:  # a level with no fish says nothing of pools
        surveys = surveys[surveys.groupby(name)[fish].transform("sum") > 0]
    share, density = surveys["pool_share"], surveys[fish]
    terms = as_numbers(surveys[levels].astype(str).assign(share=share, square=share**2))
    slopes, covariance, fitted = poisson(terms, density, surveys["site"])
    b, c = slopes["share"], slopes["square"]
    hump = np.exp(b * share + c * share**2)
    # What each survey would be expected to find at an average site in an average year.
    scale = density.mean() / hump.mean()
    adjusted = pd.DataFrame({"x": share, "seen": density, "exposure": fitted / hump / scale})
    bins = adjusted.groupby(pd.cut(share, _EDGES, labels=False, include_lowest=True).rename("bin"))
    fit = {"share": b, "share_se": np.sqrt(covariance["share"]["share"])}
    fit |= {"square": c, "square_se": np.sqrt(covariance["square"]["square"])}
    fit |= {"peak": -b / (2 * c), "scale": scale}
    fit |= {"surveys": len(surveys), "sites": surveys["site"].nunique()}
    means = {"x": bins["x"].mean(), "y": bins["seen"].sum() / bins["exposure"].sum()}
    return pd.Series(fit), pd.DataFrame(means | {"surveys": bins.size()})


def fit_pool_share(
    surveys: pd.DataFrame, fish: str = "older", within_sites: bool = False
) -> pd.Series:
    """A hump of density against the share of pool p: ``scale`` × exp(``share`` p + ``square`` p²).

    ``surveys`` has ``year``, ``site``, ``pool_share`` and the density of ``fish``, "older" or
    "young". The fit is a Poisson regression with a level for each year and, ``within_sites``, for
    each site. Its standard errors (``_se``) allow for one site's surveys being alike. There is a
    hump, with its ``peak`` at that share, only if ``square`` is clearly negative.
    """
    return _fit(surveys, fish, within_sites)[0]


def summarise(surveys: pd.DataFrame) -> dict[str, pd.DataFrame]:
    keys = ["fish", "within_sites"]
    fits = {key: _fit(surveys, *key) for key in product(("older", "young"), (False, True))}
    lines = pd.DataFrame({key: fit for key, (fit, _) in fits.items()}).T.rename_axis(keys)
    bins = pd.concat({key: some for key, (_, some) in fits.items()}, names=keys)
    return {
        "pool_fits": lines.astype({"surveys": int, "sites": int}).reset_index(),
        "pool_bins": bins.reset_index(),
    }
