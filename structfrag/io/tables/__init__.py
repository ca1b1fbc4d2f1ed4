"""The one reader of tables, as spreadsheets and data loggers save them."""
