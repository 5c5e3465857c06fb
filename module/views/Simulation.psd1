@{
    'EmmaPS.GaussianPotential' = @{
        Label  = 'Wells'
        Script = '$_.Wells.ForEach({ "$($_.Depth) at ($($_.X), $($_.Y))" }) -join ", "'
    }
    'EmmaPS.GaussianWell'      = 'Depth:G6', 'X:G6', 'Y:G6', 'SigmaX:G6', 'SigmaY:G6', 'Rotation:G6'
}
