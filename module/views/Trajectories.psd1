@{
    'EmmaPS.Trajectory'         = 'Name', 'FrameCount:N0', 'Dimension:D', 'TimeStep:T6', 'ColumnNames'
    'EmmaPS.DiscreteTrajectory' = 'Name', 'FrameCount:N0', 'TimeStep:T6'
    'EmmaPS.Topology'           = @{ Label = 'Name'; Script = '"$_"' }, 'AtomCount:N0', 'ResidueCount:N0',
        'ChainCount:N0'
    'EmmaPS.Atom'               = 'Index:D', 'Name', 'Element', 'ResidueName',
        @{ Label = 'ResidueNumber'; Script = '"{0,12}{1}" -f $_.ResidueNumber, $_.InsertionCode' }, 'ResidueIndex:D',
        'Chain'
}
