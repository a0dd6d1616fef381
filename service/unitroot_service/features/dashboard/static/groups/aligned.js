// Laying series side by side, on the scale that the service tested them on.

export function onScale(value, transform) {
  if (value === null) return null;
  return transform === "log" ? Math.log(value) : transform === "log1p" ? Math.log1p(value) : value;
}

// A row for each value of the first series. The others are matched by date, or by position if any is undated.
export function aligned(members) {
  const [first] = members;
  const dates = members.every((each) => each.dates) ? first.dates : null;
  const positions = first.values.map((_, position) => position);
  const columns = members.map((series) => {
    if (!dates || series.dates.join() === dates.join()) return positions.map((position) => series.values[position] ?? null);
    const byDate = new Map(series.dates.map((date, position) => [date, series.values[position]]));
    return dates.map((date) => byDate.get(date) ?? null);
  });
  return { dates, positions, columns };
}
