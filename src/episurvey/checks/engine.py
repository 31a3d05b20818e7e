"""The calls to Great Expectations. It takes seconds to import, so this module is loaded late."""

import logging
import os
from functools import cache
from typing import Any

import pandas as pd

from episurvey.checks.suites import Expectation
from episurvey.errors import UsageError
from episurvey.importing import large_imports

os.environ["GX_ANALYTICS_ENABLED"] = "false"
logging.getLogger("great_expectations").setLevel(logging.ERROR)

with large_imports():
    import great_expectations as gx
    from great_expectations.core import ExpectationSuiteValidationResult
    from great_expectations.data_context.types.base import ProgressBarsConfig
    from great_expectations.exceptions import GreatExpectationsError
    from great_expectations.expectations.expectation import (
        ColumnMapExpectation,
        ColumnPairMapExpectation,
        MulticolumnMapExpectation,
    )
    from great_expectations.expectations.expectation_configuration import ExpectationConfiguration
    from great_expectations.render.renderer import ValidationResultsPageRenderer
    from great_expectations.render.view import DefaultJinjaPageView

logging.getLogger("great_expectations.data_context.types.base").setLevel(logging.ERROR)

_MAPS = (ColumnMapExpectation, ColumnPairMapExpectation, MulticolumnMapExpectation)
# These too give a verdict on each row, but it depends on the other rows.
_COMPARE_ROWS = (
    "expect_column_value_z_scores_to_be_less_than",
    "expect_column_values_to_be_decreasing",
    "expect_column_values_to_be_increasing",
    "expect_column_values_to_be_unique",
    "expect_compound_columns_to_be_unique",
)


@cache
def _batch_definition() -> Any:
    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("warehouse").add_dataframe_asset("batch")
    return asset.add_batch_definition_whole_dataframe("batch")


def validate(frame: pd.DataFrame, expectations: list[Expectation]) -> dict[str, Any]:
    """Great Expectations' result for each expectation, by name."""
    batch = _batch_definition().get_batch({"dataframe": frame})
    suite = gx.ExpectationSuite("batch", [_configured(expectation) for expectation in expectations])
    results = batch.validate(suite, result_format="SUMMARY").results
    return {result.expectation_config.meta["name"]: result for result in results}


def judges_each_row(expectation: Expectation) -> bool:
    """Whether a table can be given to it in parts."""
    return isinstance(_configured(expectation), _MAPS) and expectation.type not in _COMPARE_ROWS


def _configured(expectation: Expectation) -> Any:
    try:
        return ExpectationConfiguration(
            type=expectation.type,
            kwargs=expectation.kwargs,
            meta={"name": expectation.name},
            severity="critical" if expectation.on_failure == "block" else "warning",
        ).to_domain_obj()
    except (GreatExpectationsError, ValueError, TypeError) as error:
        reason = " ".join(str(error).split())
        raise UsageError(f"the expectation {expectation.name} is not valid: {reason}") from None


def render(suite: str, results: list[Any]) -> str:
    """The suite's page of Data Docs."""
    passed = sum(bool(result.success) for result in results)
    statistics = {
        "evaluated_expectations": len(results),
        "successful_expectations": passed,
        "unsuccessful_expectations": len(results) - passed,
        "success_percent": 100 * passed / len(results),
    }
    meta = {
        "great_expectations_version": gx.__version__,
        "expectation_suite_name": suite,
        "run_id": {},
    }
    whole = ExpectationSuiteValidationResult(
        passed == len(results), results, suite, statistics=statistics, meta=meta
    )
    return str(_view().render(ValidationResultsPageRenderer().render(whole)))


@cache
def _view() -> Any:
    return DefaultJinjaPageView()
