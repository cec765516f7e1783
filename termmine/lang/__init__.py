"""Every fact about English and Chinese, once. The word lists are in `resources/`."""
