"""One algorithm a file, on a kernel's arrays: lowest degree first, unchecked, never trimmed.

No function writes to an array that it was given, unless the argument is named `out`.
"""
