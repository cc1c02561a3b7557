"""Climbing a log-likelihood, and judging the place where the climb ends."""

from dataclasses import dataclass, replace

import numpy as np
import scipy
from numpy.typing import NDArray

from salmolib.arrays import Floats
from salmolib.bullhead._likelihood import LARGE, Likelihood
from salmolib.bullhead._numerics.forms import CHANCE, Form
from salmolib.progress import counted, working

Flags = NDArray[np.bool_]

_MAX_STEPS = 200
_ROUGH = 1e-4  # error allowed in a log-likelihood on the way up; the top is then worked exactly
_BLUR = 1e-8  # the least that a chance counts for on the way up, in a large chain
_IMPOSSIBLE = 1e10  # stands in for an infinite cost, which would stop the optimiser
_FLAT = 1e-4  # curvature that counts as none
_GAIN_LEFT = 1e-3  # log-likelihood still to be had at a point that counts as the top


class FitWarning(UserWarning):
    """A fit left observations out, did not converge, or has errors that would mislead."""


@dataclass(frozen=True, eq=False)
class Summit:
    """What the slope and curvature say of a point. Each array has an entry a free parameter."""

    log_likelihood: float
    converged: bool
    on_boundary: Flags
    unidentified: Flags
    std_errors: Floats  # on the search scale; NaN on a boundary or where unidentified
    curvature: Floats  # the observed information where that is sound, and otherwise a guess


@dataclass(frozen=True, eq=False)
class Surface:
    """A log-likelihood over the points of a form."""

    likelihood: Likelihood
    form: Form
    curvature: Floats | None = None  # at the top, once known; it halves the steps of a climb
    blur: float = _BLUR

    def at(self, point: Floats, rough: bool = True) -> tuple[float, Floats]:
        """The log-likelihood and its gradient."""
        vector = self.form.vector(point)
        if rough:
            value, gradient = self.likelihood.evaluate(vector, tolerance=_ROUGH, blur=self.blur)
        else:
            value, gradient = self.likelihood.evaluate(vector)
        return value, self.form.gradient(point, gradient)

    def climb(
        self,
        start: Floats,
        held: int | None = None,
        progress: bool = False,
        precision: float = 1e-8,
    ) -> tuple[Floats, float]:
        """The highest point found, and its height, with one coordinate held if asked."""
        form = self.form
        free = np.arange(len(start)) != held
        lowest, highest = form.lowest[free], form.highest[free]
        # Along these axes the hill is round and of width 1, as the optimiser first assumes.
        bend = np.diag(self._usual_curvature()) if self.curvature is None else self.curvature
        axes = np.linalg.cholesky(np.linalg.inv(bend[np.ix_(free, free)]))
        best, height, tries = start, -np.inf, 0

        def cost(along: Floats) -> tuple[float, Floats]:
            nonlocal best, height, tries
            point = start.copy()
            point[free] = np.clip(start[free] + axes @ along, lowest, highest)
            value, gradient = self.at(point)
            if value > height:
                best, height = point, value
            if progress and tries % 5 == 0:
                print(f"try {tries + 1:3}: best log-likelihood {height:.3f}", flush=True)
            tries += 1
            step()
            return min(-value, _IMPOSSIBLE), -gradient[free] @ axes

        with working("Climbing the likelihood") as step:
            scipy.optimize.minimize(
                cost,
                np.zeros(len(axes)),
                jac=True,
                method="SLSQP",
                constraints=scipy.optimize.LinearConstraint(
                    axes, lowest - start[free], highest - start[free]
                ),
                options={"maxiter": _MAX_STEPS, "ftol": precision},
            )
        if self.blur and any(len(batch.space) > LARGE for batch in self.likelihood.batches):
            sharp = replace(self, blur=0)
            if sharp.at(best)[0] < height - _ROUGH:
                return sharp.climb(best, held, progress, precision)
        return best, height

    def _usual_curvature(self) -> Floats:
        """A guess for each coordinate. More data sharpen the peak."""
        return np.asarray(self.likelihood.n_transitions / 180 / self.form.strides**2)

    def survey(self, point: Floats) -> Summit:
        """Measure the observed information at a point, and judge whether it is the top."""
        form = self.form
        value, gradient = self.at(point, rough=False)
        at_lowest, at_highest = point < form.lowest + 1e-6, point > form.highest - 1e-6
        pressed = (at_lowest & (gradient < -_FLAT)) | (at_highest & (gradient > _FLAT))
        # Other limits are only where the search gives up.
        is_chance = np.array([kind is CHANCE for kind in form.kinds])
        on_boundary = pressed & (is_chance | (at_lowest & ~form.is_rate))

        inside = np.flatnonzero(~pressed)
        information = np.zeros((len(inside), len(inside)))
        for row, index in enumerate(counted(inside.tolist(), "Finding standard errors")):
            step = 1e-6 if point[index] + 1e-4 < form.highest[index] else -1e-6
            nearby = point + step * np.eye(len(point))[index]
            information[row] = (gradient - self.at(nearby, rough=False)[1])[inside] / step
        curvatures, directions = np.linalg.eigh((information + information.T) / 2)
        covariance = directions / np.maximum(curvatures, _FLAT) @ directions.T

        gain_left = gradient[inside] @ covariance @ gradient[inside] / 2
        converged = np.isfinite(value) and gain_left < _GAIN_LEFT and all(curvatures > -0.01)
        std_errors = np.full(len(point), np.nan)
        std_errors[inside] = np.sqrt(covariance.diagonal())
        unidentified = ~on_boundary & ~(std_errors < form.vague)
        std_errors[unidentified] = np.nan
        curvature = np.diag(self._usual_curvature())
        if converged and not unidentified.any():
            curvature[np.ix_(inside, inside)] = np.linalg.inv(covariance)
        return Summit(value, bool(converged), on_boundary, unidentified, std_errors, curvature)
