"""A small module to test. `.coverage` and `junit.xml` beside it come from:

    pytest --cov=fares --cov-branch --cov-context=test --junitxml=junit.xml
"""


def fare(km, night=False, child=False):
    if km <= 0:
        raise ValueError("a trip has a length")
    price = 3 + 2 * km
    if night:
        price *= 1.5
    if child:
        price /= 2
    return price


def refund(price, minutes_late):
    if minutes_late >= 60:
        return price
    if minutes_late >= 15:
        return price / 2
    return 0
