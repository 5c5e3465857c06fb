@{
    'EmmaPS.NumberMatrix'  = 'Name', 'RowCount:N0', 'ColumnCount:N0', 'IsSparse'
    'EmmaPS.MatrixElement' = 'Row:D', 'Column:D', 'Value:G6'
    'EmmaPS.StateSet'      = 'Index:D', 'StateCount:N0', 'States'
}
