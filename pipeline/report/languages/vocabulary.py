"""Words that results hold, and units' names: listed here so that they reach the catalogues."""

from pipeline.report.presentation import phrase

UNITS = phrase("deg"), phrase("degrees Celsius"), phrase("degrees Fahrenheit"), phrase("microinch")
COMPOUND_UNITS = (phrase("lbf/(in microinch)"),)
MICROMETRES = phrase("um"), phrase("N/um"), phrase("N/(mm um)")  # "um" is a word in Portuguese
MEMBERS = phrase("pinion"), phrase("wheel"), phrase("sun"), phrase("planet"), phrase("ring"), phrase("carrier")
IDLER = phrase("idler")
MODES = phrase("root"), phrase("contact")
ORIGINS = phrase("computed"), phrase("given"), phrase("assumed"), phrase("estimated")
