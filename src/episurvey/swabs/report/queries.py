"""SQL that several parts of the swabs' report share."""

IN_HEADLINE = "analysis in (select analysis from results.headline)"
# A week is drawn at its middle, or at the last day with an estimate if that comes first.
MID_WEEK = "least(week_start + 3, (select max(date) from results.headline))"
# The latest day's estimates: the whole population's, and then the regions' from the highest.
LATEST_BY_REGION = "from results.headline order by region != 'all', estimate desc"
