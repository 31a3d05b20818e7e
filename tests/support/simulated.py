import numpy as np

from episurvey.simulate.cohort import draw_cohort
from episurvey.simulate.epidemic import Epidemic, draw_epidemic
from episurvey.simulate.infections import draw_infections
from episurvey.simulate.records import visit_records


def survey(country, n_swabs, boost=1):
    rng = np.random.default_rng(1)
    epidemic = draw_epidemic(country, rng)
    epidemic = Epidemic(epidemic.by_district * boost, epidemic.by_age)
    people, visits = draw_cohort(country, n_swabs, rng)
    infections = draw_infections(country, epidemic, people, rng)
    return epidemic, visit_records(country, people, visits, infections, rng).to_pandas()
