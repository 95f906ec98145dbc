"""Tables, from delimited text and workbooks."""
