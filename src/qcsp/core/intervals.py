"""Confidence intervals for sampled probabilities and means."""

from scipy.special import betaincinv, stdtrit

CONFIDENCE = 0.95


def clopper_pearson(
    successes: int, trials: int, confidence: float = CONFIDENCE
) -> tuple[float, float]:
    tail = (1 - confidence) / 2
    low = betaincinv(successes, trials - successes + 1, tail) if successes else 0
    high = betaincinv(successes + 1, trials - successes, 1 - tail) if successes < trials else 1
    return float(low), float(high)


def margin_of_a_mean(samples: int) -> float:
    """Half of Student's interval, in standard deviations of one sample."""
    return float(stdtrit(samples - 1, (1 + CONFIDENCE) / 2) / samples**0.5)
