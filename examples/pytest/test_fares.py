import time

import pytest

from fares import fare, refund


def test_day():
    assert fare(5) == 13


def test_night():
    assert fare(5, night=True) == 19.5


def test_child():
    assert fare(5, child=True) == 6.5


def test_child_at_night():
    assert fare(5, night=True, child=True) == 9.75


def test_no_trip():
    with pytest.raises(ValueError):
        fare(0)


class TestRefund:
    @pytest.mark.parametrize("minutes,share", [(0, 0), (14, 0), (15, 5), (90, 10)])
    def test_late(self, minutes, share):
        assert refund(10, minutes) == share


def test_whole_journey():
    time.sleep(1.5)
    assert [refund(fare(1, night=True), minutes) for minutes in (0, 30, 60)] == [0, 3.75, 7.5]
