"""A model with its settings."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _band, _labels, _native
from ._answers import Analytic, Answer, Audit, Verdict
from ._arguments import (
    FileName,
    Floats,
    Method,
    Names,
    check_threads,
    flatten,
    name_list,
    number,
    real_array,
)
from ._band import Band, Sampling
from ._errors import InputError, RootError, warn
from ._native import OBSERVED_Y_B
from ._results import NEAR_ZERO, Profiles, Scan, Solution
from ._scanning import Studies, gather, sort_keywords
from ._search import Root, Search

Values: TypeAlias = Mapping[str, complex | str]
# The name of a method of `_native.Point`, and its arguments.
Step: TypeAlias = tuple[Any, ...]


def load(name_or_path: FileName) -> Model:
    """The shipped model of this name, or else the .net file at this path."""
    point, name = _native.Point.load(name_or_path), os.fspath(name_or_path)
    warn(point.model_warnings())
    first = ("load", name) if name in _native.models() else ("parse", point.export("net"))
    return Model(point, (first,), {})


def parse(text: str) -> Model:
    """The model in this text of a .net file."""
    point = _native.Point.parse(text)
    warn(point.model_warnings())
    return Model(point, (("parse", point.export("net")),), {})


def _restore(steps: tuple[Step, ...], origins: dict[str, str]) -> Model:
    """Stored pickles name this function and the steps, so all must stay."""
    point: Any = _native.Point
    for method, *arguments in steps:
        point = getattr(point, method)(*arguments)
    return Model(point, steps, origins)


class Model:
    """A network with values for its parameters, from `load` or `parse`.

    A model never changes: `set`, `off` and the like return a new one. Threads can share it, and a
    pickle of it needs none of the files that it was read from.

    Where a method takes parameters as keywords it also takes a mapping first, which serves for
    names such as `lambda` and `tol`.
    """

    def __init__(
        self, point: _native.Point, steps: tuple[Step, ...], origins: dict[str, str]
    ) -> None:
        self._point, self._steps, self._origins = point, steps, origins

    @property
    def name(self) -> str:
        """The name in `model!`."""
        return self._point.name()

    @property
    def description(self) -> str:
        """The comment on `model!`."""
        return self._point.description()

    @property
    def species(self) -> list[str]:
        """The names of the species."""
        return self._point.species()

    @property
    def reactions(self) -> list[str]:
        """The names of the reactions."""
        return self._point.reactions()

    def set(self, values: Values | None = None, /, **named: complex | str) -> Model:
        """Redefines parameters, by numbers or expressions. Those that depend on them follow."""
        values = {**(values or {}), **named}
        texts = [(name, self._expression(name, value)) for name, value in values.items()]
        model = self._then(("define", texts), dict.fromkeys(values, "set"))
        model._warn_unused(values)
        self._warn_frozen(values)
        return model

    def scale(self, group: str, factor: float) -> Model:
        """Multiplies the rates or sources in a group, or the one of this name.

        Repeats multiply. What is off stays off, and what is fast stays fast unless `factor` is 0.
        """
        return self._then(("multiply", group, factor))

    def off(self, group: str) -> Model:
        """Sets the rates or sources in a group, or the one of this name, to zero."""
        return self._then(("scale", group, 0.0))

    def fast(self, group: str) -> Model:
        """Takes the rates in a group, or the one of this name, to infinity."""
        return self._then(("fast", group))

    def with_slha(self, path: FileName) -> Model:
        """Takes parameters from a spectrum file. Those that were `set` keep their values.

        Of a file with several spectra, `"FILE#2"` takes the second, and `scan_slha` solves all.
        """
        values, warnings = self._point.read_spectrum(path, self._set_names())
        warn(warnings)
        self._warn_frozen({name: value for name, value, _ in values})
        origins = {name: origin or "not in the spectrum" for name, _, origin in values}
        return self._then(("define", [(name, repr(value)) for name, value, _ in values]), origins)

    def with_wall(
        self,
        table: FileName | Mapping[str, ArrayLike],
        formulas: Mapping[str, str] | None = None,
        /,
        **named: str,
    ) -> Model:
        """Takes the wall's profiles from a file, or from arrays by name such as a DataFrame's.

        A keyword states z or a profile in terms of the columns, as in `v="Phi / sqrt(2)"`. The
        table is smoothed, oriented and centred; `wall_summary` says how.
        """
        stated = list({**(formulas or {}), **named}.items())
        if isinstance(table, str | os.PathLike):
            return self._then(
                ("wall_from_text", os.fspath(table), _native.read_wall(table), stated)
            )
        columns = [(str(name), real_array(table[name], f"`{name}`")) for name in table]
        if any(column.ndim != 1 for _, column in columns):
            raise InputError("each column of a wall must be a one-dimensional array")
        return self._then(("wall_from_columns", [(n, x.tolist()) for n, x in columns], stated))

    def wall_summary(self) -> str | None:
        """What was done with the wall's table, if the wall is one."""
        return self._point.wall_summary()

    def table_error(self) -> float | None:
        """The estimated relative error of Y_B from the spacing and the noise of that table."""
        return self._point.table_error()

    def with_source(
        self,
        species: str | Mapping[str, float],
        source: Callable[[float], float] | tuple[ArrayLike, ArrayLike],
        *,
        name: str = "own",
    ) -> Model:
        """Adds a source S(z), in GeV⁴, to one species or to several with coefficients.

        A table `(z, S)` is joined by a cubic spline, and is 0 outside. A callable is sampled here,
        with one z at a time, and never called again. Neither follows the parameters, so a later
        change of `v_w` and the like gets a warning.
        """
        if callable(source):
            function = source
            table = _native.Table.sample(
                lambda z: number(f"S({z!r})", function(z), finite=False), self._point.wall_width()
            )
        else:
            columns = [real_array(column, "a source's table") for column in source]
            if [column.ndim for column in columns] != [1, 1]:
                raise InputError("a source's table must be two one-dimensional arrays, (z, S)")
            table = _native.Table.spline(columns[0].tolist(), columns[1].tolist())
        legs = [(species, 1.0)] if isinstance(species, str) else list(species.items())
        return self._then(("with_source", name, legs, table))

    def without_sources(self) -> Model:
        """Sets every source to zero, to make room for your own."""
        return self._then(("without_sources",))

    def params(self) -> dict[str, float | None]:
        """Each parameter's value; None for a profile, or one with no real value."""
        return dict(self._point.params())

    def origins(self) -> dict[str, str]:
        """Where each parameter's value came from: "model", "set" or a spectrum's entries."""
        return {name: self._origins.get(name, "model") for name in self.params()}

    def definitions(self) -> dict[str, str]:
        """Each parameter's expression."""
        return dict(self._point.definitions())

    def label(self, name: str) -> str:
        """The symbol and unit of a parameter, a species, a scan's column or Y_B, for matplotlib."""
        label = _labels.find(self, name)
        # The native error suggests the nearest parameter.
        return str(label or self._point.parameter(name))

    def check(self) -> None:
        """Raises the error of an unphysical point, and warns of a doubtful one, without a solve.

        It also warns where an `equation!` differs from the network.
        """
        warn(_native.check(self._point))
        if self._point.has_written_equations():
            species = dict.fromkeys(term["species"] for term in self.structure()["differences"])
            warn(
                f"the `equation!` of {name} differs from the network; `structure` shows how"
                for name in species
            )

    def rates(self) -> dict[str, list[dict[str, Any]]]:
        """The k-factors, diffusion constants and rates, with the keys of `baryo rates --json`."""
        species, reactions = self._point.rates()
        return {
            "species": [{"name": n, "k": k, "D": d, "mass": m} for n, k, d, m in species],
            "reactions": [
                {"name": n, "stoichiometry": dict(legs), "symmetric": s, "broken": b, "groups": g}
                for n, legs, s, b, g in reactions
            ],
        }

    def solve(
        self,
        values: Values | None = None,
        /,
        *,
        tol: float = 1e-6,
        method: Method = "spectral",
        **named: complex | str,
    ) -> Solution:
        """Y_B to the relative tolerance `tol`, with these parameters changed."""
        values = {**(values or {}), **named}
        if any(
            isinstance(v, str | complex) or k in self._profile_params for k, v in values.items()
        ):
            return self.set(values).solve(tol=tol, method=method)
        self._warn_unused(values)
        numbers = [(name, number(name, value)) for name, value in values.items()]
        self._warn_frozen(values)
        solution = Solution(*self._point.solve(numbers, (tol, method)))
        warn(solution.warnings + [NEAR_ZERO] * solution.near_zero)
        return solution

    def scan(
        self,
        points: Mapping[str, ArrayLike] | None = None,
        /,
        *,
        tol: float = 1e-6,
        method: Method = "spectral",
        threads: int | None = None,
        find: Search | None = None,
        band: Sampling | bool | None = None,
        columns: Names | None = None,
        **named: ArrayLike,
    ) -> Scan:
        """Solves arrays of points, which broadcast against each other, without holding the GIL.

        A bad point gets NaN and its reason in `status`. `threads` defaults to one for each core.
        A name such as "scale(yukawa)" is a factor on a group's rates or sources.

        At each point, `find` seeks the value of one more parameter, and `band` draws the band of
        Y_B. `columns` names more to keep: a parameter, "k(S)", "D(S)" or "mass(S)" of a species,
        "symmetric(R)" or "broken(R)" of a reaction, "table_error" or "warnings".
        """
        check_threads(threads)
        studies, own = sort_keywords(self, find=find, band=band, columns=columns)
        flat, shape = flatten({**(points if points is not None else {}), **named, **own})
        batch = self._varying(flat, studies)._batch(flat, threads, (tol, method), studies)
        return gather([batch], shape, self, flat, studies)

    def scan_slha(
        self,
        path: FileName,
        *,
        tol: float = 1e-6,
        method: Method = "spectral",
        threads: int | None = None,
        find: Search | None = None,
        band: Sampling | bool | None = None,
        columns: Names | None = None,
    ) -> Scan:
        """Solves each spectrum in a file, in order. Parameters that were `set` keep their values.

        A spectrum that lacks something gets NaN and its reason in `status`. The keywords are those
        of `scan`.
        """
        check_threads(threads)
        studies = Studies.of(find, band, columns)
        supplied = self._set_names() + ([find.name] if find else [])
        batch, names = self._varying([], studies)._point.scan_spectra(
            path, supplied, threads, (tol, method), studies.native()
        )
        self._warn_frozen(dict.fromkeys(names))
        return gather([batch], batch["Y_B"].shape, self, {}, studies)

    def find(
        self,
        name: str,
        low: float,
        high: float,
        *,
        target: float = OBSERVED_Y_B,
        either_sign: bool = False,
        log: bool = False,
        steps: int = 32,
        tol: float = 1e-6,
        method: Method = "spectral",
    ) -> Root:
        """The one value of a parameter, from `low` to `high`, at which Y_B is the observed one.

        `target` states another Y_B, and with `either_sign` its negative counts too. The first pass
        over the range takes `steps` steps, which `log` makes even in the logarithm. If there is no
        such value, or more than one, a `RootError` says so and lists them.
        """
        search = Search(
            name, low, high, target=target, either_sign=either_sign, log=log, steps=steps
        )
        model = self._varying([], Studies(search, None, []))
        found = _native.find(model._point, search, (tol, method))
        if found["fault"]:
            error = RootError(found["fault"])
            error.roots = [value for value, *_ in found["roots"]]
            error.jumps, error.gaps = found["jumps"], found["gaps"]
            raise error
        [(value, accuracy, of_search)] = found["roots"]
        solution = Solution(*self._point.solve([(name, value)], (tol, method)))
        warnings = found["warnings"] + of_search + solution.warnings
        warn(warnings)
        return Root(name, value, accuracy, solution.Y_B, warnings)

    def band(
        self,
        draws: int = 1000,
        *,
        seed: int = 0,
        fixed: Names = (),
        shares: bool = True,
        threads: int | None = None,
        tol: float = 1e-6,
        method: Method = "spectral",
    ) -> Band:
        """The band of Y_B from random draws of the inputs that the model declares uncertain.

        The same `seed` gives the same band. The inputs in `fixed` keep their values. Each input's
        share of the band takes a quarter of the draws again, unless `shares` is false.
        """
        check_threads(threads)
        sampling, central = Sampling(draws, seed, fixed), self.solve(tol=tol, method=method)
        drawn = _native.draw_band(self._point, sampling, shares, threads, (tol, method))
        return _band.from_native(drawn, central.Y_B, self)

    def profiles(
        self, z: ArrayLike | None = None, *, tol: float = 1e-6, method: Method = "spectral"
    ) -> Profiles:
        """The solution at `z`, or else on a grid that shows both the wall and the tails."""
        places = None if z is None else real_array(z, "`z`")
        if places is not None and not np.isfinite(places).all():
            raise InputError("`z` must be finite")
        self.solve(tol=tol, method=method)  # For its warnings.
        flat = None if places is None else places.ravel().tolist()
        grid, n_left, n, u, mu, flux = self._point.profiles(flat, (tol, method))
        shape = grid.shape if places is None else places.shape

        def by_species(values: Floats) -> dict[str, Floats]:
            table = values.reshape(*shape, len(self.species))
            return {name: table[..., index] for index, name in enumerate(self.species)}

        return Profiles(
            grid.reshape(shape),
            n_left.reshape(shape),
            by_species(n),
            by_species(mu) if mu.size == n.size else None,
            u=by_species(u),
            flux=by_species(flux) if flux.size else None,
            model=self,
            _solver=(tol, method),
        )

    def audit(
        self,
        *,
        derivatives: bool | Names = False,
        droppable: float | None = None,
        tol: float = 1e-6,
    ) -> Audit:
        """Conserved charges, bottlenecks and sensitivities, as `baryo audit` gives them.

        `derivatives` adds those by the named parameters, or by all, which take a few solves each.
        `droppable` adds the reactions that can go without changing Y_B by more than this share.
        """
        if isinstance(derivatives, Iterable):
            names = name_list("derivatives", derivatives) or None
        else:
            names = [] if derivatives else None
        if droppable is not None and not 0 < droppable < 1:
            raise InputError(f"`droppable` must lie between 0 and 1, not {droppable}")
        self.solve(tol=tol)  # For its warnings.
        answer = _native.audit(self._point, names, droppable, (tol, "spectral"))
        return Audit._of(*answer, _origin=(self, tol))

    def structure(self) -> Answer:
        """The part of the audit that needs no solve: charges, the graph and written equations."""
        return Answer._of(*_native.structure(self._point))

    def prove(
        self,
        relation: str,
        *,
        using: Names | None = None,
        among: Literal["symmetric", "broken", "fast"] | None = None,
    ) -> Verdict:
        """Whether reactions in equilibrium force a relation such as "t_R = st_R", and how.

        The proof may use the groups and reactions in `using`. Or else it chooses `among` those with
        a rate ahead of the wall, which is the default, those with one behind it, or the fast ones.
        """
        if using is not None and among is not None:
            raise InputError("a proof takes either `using` or `among`")
        names = None if using is None else name_list("using", using)
        return Verdict._of(*_native.prove(self._point, relation, names, among or "symmetric"))

    def reduce(self) -> Answer:
        """The network that remains when the reactions that were made `fast` are in equilibrium."""
        answer = Answer._of(*_native.reduce(self._point))
        if not answer["fast"]:
            raise InputError("name the reactions in equilibrium first, with `fast(group)`")
        return answer

    def analytic(self, *, tol: float = 1e-6, method: Method = "spectral") -> Analytic:
        """The approximation by a single diffusion equation, beside the numerical solution."""
        answer, (names, rows), doubt = _native.analytic(self._point, (tol, method))
        self.solve(tol=tol, method=method)  # For its warnings.
        warn([doubt] if doubt else [])
        return Analytic._of(*answer, profiles=dict(zip(names, np.array(rows).T, strict=True)))

    def diff(self, other: Model) -> Verdict:
        """What differs in the equations and parameters of `other`. It is false if nothing does."""
        if not isinstance(other, Model):
            raise InputError(f"`diff` takes a model, as from `baryo.load`, not {other!r}")
        if self._point.has_fast() or other._point.has_fast():
            raise InputError("`diff` cannot compare `fast` reactions: a model holds finite rates")
        return Verdict._of(*_native.diff(self._point, other._point))

    def export(self, format: str = "text") -> str:
        """The model with its present values, in one of `formats()`.

        A reaction that was made `fast` has its own finite rate here; `reduce` shows the limit.
        """
        return self._point.export(format)

    @overload
    def report(self, *, tol: float = ..., method: Method = ...) -> str: ...
    @overload
    def report(self, path: FileName, *, tol: float = ..., method: Method = ...) -> None: ...
    def report(
        self, path: FileName | None = None, *, tol: float = 1e-6, method: Method = "spectral"
    ) -> str | None:
        """Writes the self-contained HTML page of `baryo report`. Without a path it returns it."""
        self.solve(tol=tol, method=method)  # For its warnings.
        notes = [("Solver", f"{method}, tolerance {tol:g}")]
        page = _native.report(self._point, notes, (tol, method))
        if path is None:
            return page
        _native.write(path, page.encode())
        return None

    def __repr__(self) -> str:
        sizes = f"{len(self.species)} species, {len(self.reactions)} reactions"
        return f"<baryo.Model {self.name}: {sizes}>"

    def _repr_html_(self) -> str:
        """The network and the equations, which a notebook shows."""
        return _native.model_html(self._point)

    def _repr_latex_(self) -> str:
        """The Boltzmann equations, for a notebook that becomes a LaTeX document."""
        bodies = re.findall(
            r"\\begin\{align\}\n(.*?)\n\\end\{align\}", self.export("latex"), re.DOTALL
        )
        lines = " \\\\\n".join(bodies).replace(r"\nonumber", "")
        return f"$$\\begin{{aligned}}\n{lines}\n\\end{{aligned}}$$"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._steps, self._origins)

    def _then(self, step: Step, origins: Mapping[str, str] | None = None) -> Model:
        point = getattr(self._point, step[0])(*step[1:])
        return Model(point, (*self._steps, step), {**self._origins, **(origins or {})})

    def _expression(self, name: str, value: Any) -> str:
        if isinstance(value, complex) and f"im({name})" in self.params():
            return f"complex({number(name, value.real)!r}, {number(name, value.imag)!r})"
        return value if isinstance(value, str) else repr(number(name, value))

    def _set_names(self) -> list[str]:
        return [name for name, origin in self._origins.items() if origin == "set"]

    def _varying(self, names: Collection[str], studies: Studies) -> Model:
        """The model in which these parameters exist and are numbers rather than profiles."""
        changing = [*names, *([studies.find.name] if studies.find else [])]
        self._warn_unused(changing)
        self._warn_frozen(dict.fromkeys(changing))
        if studies.find:
            *varied, sought = (self._point.parameter(name)[0] for name in changing)
            if sought in varied:
                raise InputError(f"`{sought}` cannot be both varied and found")
        known = self.params()
        others = [
            (name, "1") for name in names if name in self._profile_params or name not in known
        ]
        return self._then(("define", others)) if others else self

    def _batch(
        self,
        columns: dict[str, Floats],
        threads: int | None,
        solver: tuple[float, Method],
        studies: Studies,
    ) -> dict[str, Any]:
        # An array that came through a network buffer, as in Dask, may not be aligned.
        aligned = [(name, np.require(values, requirements="A")) for name, values in columns.items()]
        return self._point.scan(aligned, threads, solver, studies.native())

    def _warn_unused(self, names: Iterable[str]) -> None:
        unused = (name for name in names if name in self._unused_params)
        warn(f"nothing that enters Y_B uses `{name}`, so it has no effect" for name in unused)

    def _warn_frozen(self, values: Mapping[str, complex | str | None]) -> None:
        """Warns of a change that an added source does not follow. None stands for many values."""
        names = [name for name in values if name in self._frozen_params]
        old = self.params() if names else {}
        changed = [f"`{n}`" for n in names if values[n] is None or values[n] != old[n]]
        if changed:
            message = (
                f"the source from `with_source` does not follow {', '.join(changed)}; if it should,"
                " `set` each value first and then add the source for it"
            )
            warn([message])

    @cached_property
    def _frozen_params(self) -> frozenset[str]:
        return frozenset(self._point.frozen_params())

    @cached_property
    def _unused_params(self) -> frozenset[str]:
        return frozenset(self._point.unused_params())

    @cached_property
    def _profile_params(self) -> frozenset[str]:
        return frozenset(self._point.profile_params())
