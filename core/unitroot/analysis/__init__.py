"""How many times a series should be differenced, and whether it should be detrended."""

from unitroot.analysis.order import analysis_cost, analyze_series
from unitroot.analysis.report import Analysis, AnalysisStep

__all__ = ["Analysis", "AnalysisStep", "analysis_cost", "analyze_series"]
