"""The words that head a valve list, as data: a table a language."""
