"""Simulated surveys with known true values. Nothing here shares a form with the fitted models."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Plan:
    """What to simulate. A source of size 0 is left out."""

    swabs: int = 1_200_000
    serology_samples: int = 12_000
    app_users: int = 30_000
    seed: int = 1
    demo: bool = False
    peaked: bool = False


DEMO = Plan(app_users=100_000, demo=True)
