"""The field toolkit: ``tables`` reads people's sheets, and ``fieldwork`` analyses them."""
