"""Errors, options, text and arithmetic on single integers. This layer knows nothing of fields."""
