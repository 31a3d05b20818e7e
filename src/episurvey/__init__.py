"""Population estimates from infection surveys.

The command line, `study.yml` and the `results` and `quality` schemas are the public interface.
The modules of this package are internal.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]
