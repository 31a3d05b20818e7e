"""Population estimates from infection surveys.

The names here, the command line, `study.yml` and the result tables are the public interface.
The modules of this package are internal.
"""

__version__ = "0.1.0"

from episurvey.api import Fit, fit_counts, load_fit
from episurvey.errors import EpisurveyError

__all__ = ["EpisurveyError", "Fit", "__version__", "fit_counts", "load_fit"]
