"""Every published table, in the order of the report."""

from validation.reproduce import (
    asymptotic_critical_values,
    cadf_example,
    elliott_rothenberg_stock,
    leybourne_kim_newbold,
    schmidt_phillips,
)
from validation.reproduce.cells import Table


def published_tables() -> list[Table]:
    return [
        *elliott_rothenberg_stock.tables(),
        *schmidt_phillips.tables(),
        *leybourne_kim_newbold.tables(),
        *asymptotic_critical_values.tables(),
        *cadf_example.tables(),
    ]
