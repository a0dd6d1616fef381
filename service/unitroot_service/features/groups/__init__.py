"""Tests of a group of series: cointegration and panels."""
