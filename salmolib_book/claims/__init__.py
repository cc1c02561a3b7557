"""The ``ledger``, its ``report``, and each paper's ``CLAIMS`` and ``CONCLUSIONS``."""
