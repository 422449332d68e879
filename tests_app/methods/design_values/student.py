"""Table A.1 of TCVN 9362:2012. It departs in places from Student's t, and is used as printed."""

from ..core.tables import interpolate

# fmt: off
FREEDOMS = (2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 25, 30, 40, 60)
TABLE = {
    0.85: (1.34, 1.25, 1.19, 1.16, 1.13, 1.12, 1.11, 1.10, 1.10, 1.09, 1.08, 1.08,
           1.08, 1.07, 1.07, 1.07, 1.07, 1.07, 1.06, 1.06, 1.05, 1.05, 1.05),
    0.90: (1.89, 1.64, 1.53, 1.48, 1.44, 1.41, 1.40, 1.38, 1.37, 1.36, 1.36, 1.35,
           1.34, 1.34, 1.34, 1.33, 1.33, 1.33, 1.32, 1.32, 1.31, 1.30, 1.30),
    0.95: (2.92, 2.35, 2.13, 2.01, 1.94, 1.90, 1.86, 1.83, 1.81, 1.80, 1.78, 1.77,
           1.76, 1.75, 1.75, 1.74, 1.73, 1.73, 1.72, 1.71, 1.70, 1.68, 1.67),
    0.98: (4.87, 3.45, 3.02, 2.74, 2.63, 2.54, 2.49, 2.44, 2.40, 2.36, 2.33, 2.30,
           2.28, 2.27, 2.26, 2.25, 2.24, 2.23, 2.22, 2.19, 2.17, 2.14, 2.12),
    0.99: (6.96, 4.54, 3.75, 3.36, 3.14, 3.00, 2.90, 2.82, 2.76, 2.72, 2.68, 2.65,
           2.62, 2.60, 2.58, 2.57, 2.55, 2.54, 2.53, 2.49, 2.46, 2.42, 2.39),
}
# fmt: on


def coefficients(freedom: int) -> dict[float, float]:
    """t for each confidence. Under 2 degrees of freedom there are none.

    >>> round(coefficients(35)[0.95], 3), coefficients(500)[0.95], coefficients(1)
    (1.69, 1.67, {})
    """
    if freedom < FREEDOMS[0]:
        return {}
    at = min(freedom, FREEDOMS[-1])
    return {confidence: interpolate(dict(zip(FREEDOMS, row, strict=True)), at) for confidence, row in TABLE.items()}
