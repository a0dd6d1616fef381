"""The same 60 values, laid out as data providers and statistics programs write them."""

import calendar

from tests.support.files import EXPECTED

VALUES = EXPECTED["values"]
OTHER = [round(value / 7, 2) for value in VALUES]
MONTHS = [(2000 + index // 12, index % 12 + 1) for index in range(60)]
GERMAN = [
    "Januar", "Februar", "März", "April", "Mai", "Juni",
    "Juli", "August", "September", "Oktober", "November", "Dezember",
]  # fmt: skip
DAYS = [f"{year}-{month:02}-01" for year, month in MONTHS]
FIRST_MONTH, FIRST_DAY = "2000-01", "2000-01-01"


def lines(template: str, order: int = 1) -> str:
    """The template once for each month, with every spelling that a layout may want."""
    rows = [
        template.format(
            i=index,
            n=index + 1,
            y=year,
            m=month,
            mon=calendar.month_abbr[month],
            monat=GERMAN[month - 1],
            day=DAYS[index],
            year=1950 + index,
            qy=2000 + index // 4,
            q=index % 4 + 1,
            fraction=year + (month - 1) / 12,
            v=value,
            w=OTHER[index],
            de=str(value).replace(".", ","),
            us=f"{value:,}",
        )
        for index, ((year, month), value) in enumerate(zip(MONTHS, VALUES, strict=True))
    ]
    return "\n".join(rows[::order]) + "\n"


def across(template: str, separator: str = ",") -> str:
    return separator.join(lines(template).splitlines())


def by_year(separator: str, tail: str = "") -> str:
    return "".join(
        separator.join(map(str, [2000 + row, *VALUES[12 * row : 12 * row + 12]])) + tail + "\n"
        for row in range(5)
    )


# Each layout: the text, the id of the series that holds VALUES, its first date, all series.
LAYOUTS = {
    "fred_text": (
        "Title:               Real GDP\nSeries ID:           GDPC1\nDate Range:          "
        "2000-01-01 to 2004-12-01\nLast Updated:        2010-01-15 7:51 AM CST\n\n"
        "DATE          VALUE\n" + lines("{day}  {v:>10}"),
        "VALUE", FIRST_DAY, 1,
    ),
    "alfred": (
        "realtime_start,realtime_end,date,value\n" + lines("2024-01-05,9999-12-31,{day},{v}"),
        "value", FIRST_DAY, 1,
    ),
    "fred_md": (
        "sasdate,RPI,INDPRO\nTransform:,5,5\n" + lines("{m}/1/{y},{v},{w}"), "RPI", FIRST_DAY, 2,
    ),
    "fed_h15": (
        '"Series Description","Yield at 10 years"\n"Unit:","Percent"\n"Multiplier:","1"\n'
        '"Currency:","NA"\n"Time Period","RIFLGFCY10"\n' + lines("{y}-{m:02},{v}"),
        "RIFLGFCY10", FIRST_MONTH, 1,
    ),
    "ecb_portal": (
        '"DATE","TIME PERIOD","HICP (ICP.M.U2)"\n' + lines('"{y}-{m:02}-28","{y}{mon}","{v}"'),
        "HICP (ICP.M.U2)", "2000-01-28", 1,
    ),
    "ecb_warehouse": (
        "Data Source in SDW: null\n,EXR.M.USD\n,\"ECB rate, US dollar\"\n"
        "Collection:,Average (A)\nPeriod\\Unit:,[US dollar ]\n" + lines("{y}{mon},{v}", -1),
        "EXR.M.USD", FIRST_MONTH, 1,
    ),
    "ecb_sdmx": (
        "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UNIT_MULT\n"
        + lines("EXR.USD,M,{y}-{m:02},{v},A,4,0") + lines("EXR.JPY,M,{y}-{m:02},{w},A,2,0"),
        "EXR.USD", FIRST_MONTH, 2,
    ),
    "eurostat_linear": (
        "DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
        + lines("ESTAT:X(1.0),15/01/24 23:00:00,A,MEUR,NL,{year},{v},p")
        + lines("ESTAT:X(1.0),15/01/24 23:00:00,A,MEUR,BE,{year},{w},"),
        "NL", "1950", 2,
    ),
    "eurostat_bulk": (
        "unit,geo\\time\t" + "\t".join(lines("{y}M{m:02} ", -1).splitlines())
        + "\nMEUR,NL\t" + "\t".join(lines("{v} bep", -1).splitlines())
        + "\nMEUR,BE\t" + across("{w} ", "\t") + "\nMEUR,XK\t" + across(": c", "\t"),
        "MEUR,NL", FIRST_MONTH, 2,
    ),
    "ons": (
        '"Title","GDP","CPI"\n"CDID","ABMI","D7BT"\n"PreUnit","£",""\n"Unit","m","2015=100"\n'
        '"Release date","15-01-2010","16-01-2010"\n"Important notes","",""\n'
        '"2000","1.5","2.5"\n"2001","1.6","2.6"\n"2000 Q1","1.5",""\n"2000 Q2","1.6",""\n'
        + lines('"{y} {mon}","{v}","{w}"').upper(),
        "GDP (monthly)", FIRST_MONTH, 5,
    ),
    "ons_annual": (
        '"Title","GDP"\n"CDID","ABMI"\n"Unit","m"\n"Release date","15-01-2010"\n'
        '"Next release","12 February 2010"\n"Important notes",\n' + lines('"{year}","{v}"'),
        "GDP", "1950", 1,
    ),
    "world_bank_one_country": (
        '"Data Source","WDI",\n\n"Country Name","Country Code","Indicator Name",' + across("{year}")
        + ',\n"Peru","PER","GDP",' + across("{v}") + ',\n"Peru","PER","Exports",' + across("{w}"),
        "Peru / GDP", "1950", 2,
    ),
    "world_bank_databank": (
        "Series Name,Series Code,Country Name," + across("{year} [YR{year}]")
        + "\nGDP,NY.GDP,Peru," + across("{v}") + "\nGDP,NY.GDP,Chad," + across("..")
        + "\n,,\n,,\nData from database: WDI\nLast Updated: 01/15/2010\n",
        "GDP / Peru", "1950", 1,
    ),
    "our_world_in_data": (
        "Entity,Code,Year,GDP\n" + lines("Peru,PER,{year},{v}") + lines("World,,{year},{w}"),
        "Peru / GDP", "1950", 2,
    ),
    "imf_weo": (
        "WEO Country Code\tISO\tUnits\t" + across("{year}", "\t") + "\tEstimates Start After\n"
        "293\tPER\tSol\t" + across("{us}", "\t") + "\t2005\n628\tTCD\tFranc\t"
        + across("{w}", "\t") + "\t2003\n\nInternational Monetary Fund, April 2010\n",
        "PER", "1950", 2,
    ),
    "oecd": (
        '"LOCATION","Country","FREQUENCY","TIME","Time","PowerCode Code","Value","Flag Codes"\n'
        + lines('"AUS","Australia","Q","{qy}-Q{q}","Q{q}-{qy}","6",{v},')
        + lines('"AUT","Austria","Q","{qy}-Q{q}","Q{q}-{qy}","6",{w},"E"'),
        "AUS", "2000Q1", 2,
    ),
    "statcan": (
        "REF_DATE,GEO,Product,UOM_ID,COORDINATE,VALUE,STATUS,DECIMALS\n"
        + lines("{y}-{m:02},Canada,Food,17,2.3,{v},,1\n{y}-{m:02},Canada,Rent,17,2.8,{w},,1"),
        "Food", FIRST_MONTH, 2,
    ),
    "yahoo": (
        "Date,Open,Adj Close,Volume\n" + lines("{day},{w},{v},{n}00"), "Adj Close", FIRST_DAY, 3,
    ),
    "yfinance_tickers": (
        "Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n"
        + lines("{day} 00:00:00-05:00,{w},{v},{w},{w}"),
        "Close / B", FIRST_DAY, 4,
    ),
    "investing": (
        '"Date","Price","Vol.","Change %"\n'
        + lines('"{mon} 01, {y}","{us}","1.{n}M","-0.{n}%"', -1),
        "Price", FIRST_DAY, 3,
    ),
    "nasdaq": (
        "Date,Close/Last,Volume\n" + lines("{m:02}/15/{y},${v},{n}7", -1),
        "Close/Last", "2000-01-15", 2,
    ),
    "bundesbank": (
        ';BBK01.X;BBK01.X_FLAGS\n;Umlaufrendite;\nEinheit;% p.a.;\nDimension;Eins;\n'
        "Dezimalstellen;2;\nStand vom;15.01.2010 10:11:12 Uhr;\n"
        + lines("{y}-{m:02};{de};") + ";Bemerkung zu 2004-12: vorläufig\n",
        "BBK01.X", FIRST_MONTH, 1,
    ),
    "destatis": (
        "Tabelle: 61111-0002\nVerbraucherpreisindex: Deutschland, Monate;;;\nDeutschland;;;\n"
        ";;Index;Veränderung\n;;2020=100;in (%)\n" + lines("{y};{monat};{de};+0,{n}")
        + "__________\n© Statistisches Bundesamt, 2010\nStand: 15.01.2010 / 10:11:12\n",
        "Index", FIRST_MONTH, 2,
    ),
    "destatis_across": (
        "Index;\n;" + ";".join(str(y) if m == 1 else "" for y, m in MONTHS)
        + "\n;" + across("{monat}", ";") + "\nNahrung;" + across("{de}", ";"),
        "Nahrung", FIRST_MONTH, 1,
    ),
    "destatis_flat": (
        "statistics_code;time_code;time;1_variable_attribute_code;value;value_unit\n"
        + lines("61111;JAHR;{y};MONAT{m:02};{de};2020=100"),
        "value", FIRST_MONTH, 1,
    ),
    "bea": (
        "Table 1.1.6\nLine,," + across("{qy}") + "\nLine,," + across("Q{q}")
        + "\n1,GDP," + across("{v}") + "\n2,Goods," + across("{w}"),
        "GDP", "2000Q1", 2,
    ),
    "bls_long": (
        "Series ID,Year,Period,Label,Value\n" + lines("CUUR0,{y},M{m:02},{y} {mon},{v}"),
        "CUUR0", FIRST_MONTH, 1,
    ),
    "bls_flat": (
        "series_id   \tyear\tperiod\t   value\tfootnote_codes\n"
        + lines("CUUR0   \t{y}\tM{m:02}\t   {v}\t") + "CUUR0\t2000\tM13\t5.5\t\n",
        "CUUR0 (monthly)", FIRST_MONTH, 2,
    ),
    "bls_calendar": (
        "Series Id:,CUUR0\nYears:,2000 to 2004\n\nYear," + ",".join(calendar.month_abbr[1:])
        + ",Annual,HALF1\n" + by_year(",", ",1.5,2.5"),
        "value", FIRST_MONTH, 1,
    ),
    "months_by_years": (
        "Month,2000,2001,2002,2003,2004\n" + "".join(
            f"{calendar.month_name[m + 1]},{','.join(map(str, VALUES[m::12]))}\n" for m in range(12)
        ),
        "value", FIRST_MONTH, 1,
    ),
    "noaa": (
        "# Mauna Loa, since 1958\n# year month decimal co2\n"
        + lines(" {y} {m:>3}  {fraction:.4f}  {v}"),
        "co2", FIRST_MONTH, 1,
    ),
    "ken_french": (
        "Made from the 202401 database.\n\n,Mkt-RF,SMB\n" + lines("{y}{m:02},  {v},  {w}")
        + "\n Annual Factors: January-December\n,Mkt-RF,SMB\n2000,1.5,2.5\n2001,1.6,2.6\n"
        "2002,1.7,2.1\n\nCopyright 2024\n",
        "Mkt-RF (monthly)", FIRST_MONTH, 4,
    ),
    "shiller": ("Date,P\n" + lines("{y}.{m:02},{v}").replace(".10,", ".1,"), "P", FIRST_MONTH, 1),
    "side_by_side": (
        "Date,A,,Date,B\n" + lines("{day},{w},,{year}-06-30,{v}"), "B", "1950-06-30", 2,
    ),
    "stacked_tables": (
        "Date,A\n" + lines("{day},{w}") + "\nDate,B\n" + lines("{day},{v}"), "B", FIRST_DAY, 2,
    ),
    "captions": (
        "Date,Sales\nNorth,\n" + lines("{day},{w}") + "South,\n" + lines("{day},{v}"),
        "South / Sales", FIRST_DAY, 2,
    ),
    "year_month": ("year,month,sales\n" + lines("{y},{m},{v}"), "sales", FIRST_MONTH, 1),
    "month_year": ("Month,Year,sales\n" + lines("{mon},{y},{v}"), "sales", FIRST_MONTH, 1),
    "year_quarter": ("year,quarter,gdp\n" + lines("{qy},{q},{v}"), "gdp", "2000Q1", 1),
    "year_month_day": ("Year,Month,Day,t\n" + lines("{y},{m},1,{v}"), "t", FIRST_DAY, 1),
    "year_month_unnamed": (lines("{y} {m} {v}"), "column 3", FIRST_MONTH, 1),
    "numbered_stores": (
        "store,date,sales\n" + lines("1,{day},{w}\n2,{day},{v}"), "2 / sales", FIRST_DAY, 2,
    ),
    "counted_long": (
        "unique_id,ds,y\n" + lines("H1,{n},{v}") + lines("H2,{n},{w}"), "H1", "1", 2,
    ),
    "undated_long": ("id,value\n" + lines("a,{v}") + lines("b,{w}"), "a", None, 2),
    "undated_rows": (f"GDP,{across('{v}')}\nCPI,{across('{w}')}\n", "GDP", None, 2),
    "one_line": (across("{v}", ", "), "row 1", None, 1),
    "python_list": (str(VALUES), "column 1", None, 1),
    "r_write_csv": ('"","x"\n' + lines('"{n}",{v}'), "x", None, 1),
    "r_write_csv2": ('"";"date";"gdp"\n' + lines('"{n}";{day};{de}'), "gdp", FIRST_DAY, 1),
    "r_write_table": ('"date" "gdp"\n' + lines('"{n}" {day} {v}'), "gdp", FIRST_DAY, 1),
    "r_row_names": ('"gdp"\t"cpi"\n' + lines('"{day}"\t{v}\t{w}'), "gdp", FIRST_DAY, 2),
    "r_time_series": (
        "rownames,time,value\n" + lines("{n},{fraction:.11f},{v}"), "value", FIRST_MONTH, 1,
    ),
    "r_printed": ("    " + " ".join(calendar.month_abbr[1:]) + "\n" + by_year(" "),
                  "value", FIRST_MONTH, 1),
    "stata": ("date,gdp\n" + lines("{qy}q{q},{v}"), "gdp", "2000Q1", 1),
    "numpy": ("# gdp cpi\n" + lines("{v:.18e} {w:.18e}"), "gdp", None, 2),
    "markdown": (
        "| Date | GDP |\n|:--|--:|\n" + lines("| {day} | {v} |"), "GDP", FIRST_DAY, 1,
    ),
    "units_and_total": (
        "Report\n\nStichtag,GDP\n,(bn)\n" + lines("{day},{v}") + "Total,99999.5\nSource: us\n",
        "GDP", FIRST_DAY, 1,
    ),
    "undated_mean": ("GDP\n" + lines("{v}") + "\nMean\n11500.5\n", "GDP", None, 1),
    "quoted_lines": ('"date,GDP"\n' + lines('"{day},{v}"'), "GDP", FIRST_DAY, 1),
    "unnamed_serials": (
        ",GDP\n" + "".join(f"{36526 + i},{VALUES[i]}\n" for i in reversed(range(60))),
        "GDP", FIRST_DAY, 1,
    ),
    "frequency_column": (
        "date,freq,value\n" + lines("{day},M,{v}")
        + "".join(f"{2000 + i}-01-01,A,{i}.5\n" for i in range(5)),
        "M", FIRST_DAY, 2,
    ),
    "undated_total": ("GDP\n" + lines("{v}") + f"{sum(VALUES):.3f}\n", "GDP", None, 1),
}  # fmt: skip
