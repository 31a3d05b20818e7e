"""The settings for pathogens and their variants."""

import re
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from episurvey.assumptions import IncidenceSettings, TestAccuracy
from episurvey.declared import RESERVED
from episurvey.sections import Columns, Date, Period, SourceSection, Words

_PATTERNS = "struct(variant varchar, genes varchar[], start_date date, end_date date)[]"


def name_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


class PathogenSettings(IncidenceSettings):
    result: str | None = None
    test_accuracy: TestAccuracy = TestAccuracy()

    @model_validator(mode="after")
    def _is_a_free_column(self) -> Self:
        if self.result in RESERVED:
            raise ValueError(
                f"'{self.result}' cannot name a result column. Choose another name, and map it to "
                "the file's under inputs.visits.columns"
            )
        return self


class GenePattern(Period):
    variant: str
    genes: list[Literal["n", "orf1ab", "s"]] = Field(min_length=1)
    start_date: Date
    end_date: Date


class VariantSettings(SourceSection):
    reference: str | None = None
    groups: dict[str, Words] = {}
    min_sequences: int = Field(default=10, ge=1)
    gene_patterns: list[GenePattern] = []
    max_ct: float = Field(default=30, gt=0, le=60)
    pathogen: str | None = None

    @model_validator(mode="after")
    def _patterns_differ(self) -> Self:
        for i, one in enumerate(self.gene_patterns):
            for other in self.gene_patterns[:i]:
                overlap = one.start_date <= other.end_date and other.start_date <= one.end_date
                if overlap and set(one.genes) == set(other.genes):
                    raise ValueError(
                        f"gene_patterns: {other.variant} and {one.variant} have the same genes on "
                        "some days. Part their dates"
                    )
        return self

    def columns(self) -> Columns:
        groups = [{"name": k, "lineage": name} for k, v in self.groups.items() for name in [*v, k]]
        patterns: list[dict[str, Any]] = [
            pattern.model_dump() | {"genes": sorted(set(pattern.genes))}
            for pattern in self.gene_patterns
        ]
        return {
            "variant_groups": (groups, "struct(name varchar, lineage varchar)[]"),
            "gene_patterns": (patterns, _PATTERNS),
            "variant_max_ct": (self.max_ct, "double"),
            "variant_min_sequences": (self.min_sequences, "bigint"),
            "variant_reference": (self.reference, "varchar"),
            "variant_pathogen": (self.pathogen, "varchar"),
        }
