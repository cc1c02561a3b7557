"""Runs in the browser's Python during a build, and compiles the modules that a chapter needs."""

import importlib.util
import io
import py_compile
import sys
import zipfile
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

KERNEL = ("piplite", "pyodide_kernel", "ipywidgets", "matplotlib_inline.backend_inline")
OTHERS = ("matplotlib.pyplot", "scipy.fft", "scipy.interpolate", "scipy.optimize")
STANDARD = ("calendar", "hmac", "pkgutil", "secrets", "statistics", "tomllib")

for name in (*KERNEL, *OTHERS, *STANDARD):
    importlib.import_module(name)
# Tables and figures import more as they are used.
pd.read_csv(io.StringIO("a,b\n1,2")).pivot_table("b", "a").to_html()
figure = Figure(layout="constrained")
figure.add_subplot(xlabel="$x$").contour([[0, 1], [1, 2]])
figure.savefig(io.BytesIO())

specs = [getattr(module, "__spec__", None) for module in list(sys.modules.values())]
loaders = {spec.origin: spec.loader for spec in specs if spec and str(spec.origin).endswith(".py")}
# Unpacking gives each source a new date, which would make its bytecode seem stale.
mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
with zipfile.ZipFile("bytecode.zip", "w") as archive:
    for source in sorted(loaders):
        Path("source").write_bytes(loaders[source].get_data(source))
        py_compile.compile("source", "compiled", source, doraise=True, invalidation_mode=mode)
        _, is_standard, name = source.partition(".zip/")
        if is_standard:
            archive.write("compiled", f"standard/{name}c")
        else:
            name = source.partition("site-packages/")[2]
            archive.write("compiled", f"packages/{importlib.util.cache_from_source(name)}")
