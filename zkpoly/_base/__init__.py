"""Errors, text and arithmetic on single integers. It knows nothing of fields."""
