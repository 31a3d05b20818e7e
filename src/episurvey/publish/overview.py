"""Disclosure rules for the tables that describe the study, or that several sources share."""

from episurvey.publish.draft import Columns, Draft, Rules, hide, rows_used


def input_rows(draft: Draft) -> None:
    """The rows read are the sum of the rest, so they go when any of those does."""
    for row in draft.rows("input_summary"):
        draft.ledger.tested.add(rows_used(row["input"]), row["n_used"], row, "n_used", "n_read")
        for column in ("n_excluded", "n_rejected"):
            if draft.ledger.small(row[column]):
                hide(row, (column, "n_read"))


RULES = Rules(
    columns={
        "study": Columns(free="app_window_days"),
        "input_summary": Columns(ruled="n_read n_used n_excluded n_rejected"),
        # A fit's folder is a hash of its counts, against which a guess could be checked.
        "fit_diagnostics": Columns(
            free="max_rhat min_ess min_tail_ess divergences design_effect seconds "
            "approximation_error",
            withheld="folder",
        ),
        # Each source looks after its own rows of these.
        "model_parameters": Columns(free="rhat ess_bulk ess_tail", ruled="estimate lower upper"),
        "reproduction_number": Columns(ruled="estimate lower upper"),
        "source_comparison": Columns(ruled="estimate lower upper"),
    },
    counts=[input_rows],
)
