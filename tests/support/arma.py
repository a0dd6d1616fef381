"""Series drawn by plain loops, independently of the product's simulator."""


def arma(rng, rows, nobs, ar=(), ma=(), burn_in=200):
    shocks = rng.standard_normal((burn_in + nobs, rows))
    values = shocks.copy()
    for t in range(len(values)):
        values[t] += sum(a * values[t - lag] for lag, a in enumerate(ar, 1) if t >= lag)
        values[t] += sum(m * shocks[t - lag] for lag, m in enumerate(ma, 1) if t >= lag)
    return values[burn_in:].T
