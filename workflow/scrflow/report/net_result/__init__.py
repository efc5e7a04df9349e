"""The report of a net_result study."""
