import numpy as np

from episurvey.simulate.epidemic import Epidemic, draw_epidemic
from episurvey.swabs.simulate import draw_visits


def survey(country, n_swabs, boost=1):
    rng = np.random.default_rng(1)
    epidemic = draw_epidemic(country, rng)
    epidemic = Epidemic(epidemic.by_district * boost, epidemic.by_age)
    return epidemic, draw_visits(country, epidemic, n_swabs, rng).to_pandas()
