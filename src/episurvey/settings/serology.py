"""The settings for serology."""

from typing import Literal, Self

from pydantic import model_validator

from episurvey.settings.base import Age, AgeGroups, Date, Period, Section, TestAccuracy


class Assay(TestAccuracy):
    positive_from: float | None = None
    equivocal_from: float | None = None
    equivocal: Literal["negative", "positive"] | None = None

    @model_validator(mode="after")
    def _cut_offs_in_order(self) -> Self:
        low, high = self.equivocal_from, self.positive_from
        if low is not None and high is not None and low > high:
            raise ValueError("equivocal_from is above positive_from. Swap them")
        return self


class Window(Period):
    start_date: Date
    end_date: Date


class ReferenceLevels(Section):
    ethnicity: str | None = None
    region: str | None = None
    age_group: str | None = None


class Collection(Section):
    age_groups: AgeGroups | None = None
    max_age: Age | None = None
    windows: list[Window] = []
    reference: ReferenceLevels = ReferenceLevels()


class SerologySettings(Collection):
    assays: dict[str, Assay] = {}
    collections: dict[str, Collection] = {}

    def resolved(self) -> dict[str | None, Collection]:
        """Each named collection's settings over the general ones, which stand under None."""
        general = Collection(**{key: getattr(self, key) for key in Collection.model_fields})
        named = {
            name: general.model_copy(
                update={key: getattr(own, key) for key in own.model_fields_set}
            )
            for name, own in self.collections.items()
        }
        return {None: general} | named

    @model_validator(mode="after")
    def _ages_in_order(self) -> Self:
        for name, own in self.resolved().items():
            if own.age_groups and own.max_age is not None and own.max_age < own.age_groups[-1]:
                where = f" for {name}" if name else ""
                raise ValueError(f"max_age is below the last of age_groups{where}. Raise it")
        return self
