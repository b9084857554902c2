"""Reads a CSV of sets, elements and weights with DuckDB on one thread, and numbers its ids. Prints the seconds."""
import sys
import time

import duckdb

database = duckdb.connect(config={"threads": 1})
began = time.perf_counter()
database.execute("create table pairs as from read_csv(?, types = ['varchar', 'varchar', 'double'])", [sys.argv[1]])
database.execute("create table sets as select site, any_value(cost) as cost from pairs group by site")
database.execute("create table elements as select distinct customer from pairs")
database.execute(
    """create table numbered as
       select sets.rowid as site, elements.rowid as customer from pairs join sets using (site) join elements using (customer)"""
)
print(time.perf_counter() - began)
