import os
import random

import pytest


@pytest.fixture
def rng():
    seed = int(os.environ.get("JORDAN_SEED", "1"))
    print(f"JORDAN_SEED={seed}")
    return random.Random(seed)


@pytest.fixture(scope="session")
def slow():
    """It takes a minute to solve."""
    own = random.Random(1)
    return "\n".join(" ".join(f"{own.randint(1, 30)}e{own.randint(400, 450)}" for _ in range(130)) for _ in range(130))
