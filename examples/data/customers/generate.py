"""Writes the tables and the database beside this file. Every customer is made up."""

import csv
import datetime
import math
import pathlib
import random
import sqlite3

FIRST_DAY = datetime.date(2021, 1, 1)
DAYS = 4 * 365
PLANS = {"monthly": 2.0, "yearly": -0.5, "two-year": -2.0}
REGIONS = ["north", "east", "south", "west"]
HEADER = ["customer_id", "signed_up", "plan", "region", "monthly_bill", "discount", "support_calls", "churned"]

draw = random.Random(1)


def customer(number, price_rise=1):
    day = draw.randrange(DAYS)
    plan = draw.choice(list(PLANS))
    bill = price_rise * draw.uniform(15, 120)
    discount = draw.choice([0, 0, 5, 10, 12.5, 20, 30])
    calls = min(int(draw.expovariate(0.5)), 9)
    log_odds = -3.5 + PLANS[plan] + 5 * (day / DAYS - 0.5) + 0.05 * (bill - 65) - 0.1 * (discount - 10) + 0.8 * calls
    churned = draw.random() < 1 / (1 + math.exp(-log_odds))
    return [
        f"C-{number:05}",
        (FIRST_DAY + datetime.timedelta(day)).isoformat(),
        plan,
        "" if draw.random() < 0.05 else draw.choice(REGIONS),
        "N/A" if draw.random() < 0.03 else f"${bill:.2f}",
        f"{discount}%",
        "" if draw.random() < 0.04 else calls,
        "yes" if churned else "no",
    ]


def write(name, rows):
    with open(pathlib.Path(__file__).with_name(name), "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def typed(row):
    """A row as a database has it: plain numbers, and None for a gap."""
    number, day, plan, region, bill, discount, calls, churned = row
    bill = None if bill == "N/A" else bill.lstrip("$")
    return [number, day, plan, region or None, bill, float(discount.rstrip("%")), None if calls == "" else calls, int(churned == "yes")]


def write_database(name, rows):
    path = pathlib.Path(__file__).with_name(name)
    path.unlink(missing_ok=True)
    with sqlite3.connect(path) as database:
        database.execute("CREATE TABLE Customers (Id TEXT, SignedUp TEXT, Plan TEXT, Region TEXT, MonthlyBill TEXT, Discount REAL, SupportCalls INTEGER, Churned INTEGER)")
        database.executemany("INSERT INTO Customers VALUES (?, ?, ?, ?, ?, ?, ?, ?)", map(typed, rows))


customers = [customer(number) for number in draw.sample(range(100_000), 608)]
write("customers.csv", [HEADER, *customers[:600]])
write("new-customers.csv", [row[:-1] for row in [HEADER, *customers[600:]]])
write_database("shop.db", customers[:600])
write("next-month.csv", [["id", *HEADER[1:]], *(typed(customer(100_000 + number, price_rise=1.3)) for number in range(300))])
