# The steps of "Adding a model" in docs/architecture.md, for every public class of the core that is not a row or a list.
BeforeDiscovery {
    $models = [EmmaPS.MarkovModel].Assembly.GetExportedTypes().Where({
            $isRow = $null -ne $_.GetMethod('<Clone>$')
            $isList = $_.IsAssignableTo([Collections.IEnumerable])
            $_.IsClass -and -not ($_.IsAbstract -or $isRow -or $isList -or $_.IsAssignableTo([Exception]))
        }).ForEach({ @{ Type = $_; Name = $_.Name } })
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # These are inputs of an analysis, with no result to draw.
    $withoutFigure = 'Covariance', 'GaussianPotential', 'NumberMatrix', 'Topology'

    # Export-Matrix writes it.
    $withoutCodec = 'NumberMatrix'

    # The first figure loads the library that holds the catalog.
    New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) | Export-Plot "$TestDrive/first.svg"
    $plots = [AppDomain]::CurrentDomain.GetAssemblies().Where({ $_.GetName().Name -eq 'EmmaPS.Plots' })[0]
    $sourceOf = $plots.GetType('EmmaPS.Plots.FigureCatalog').GetMethod('SourceOf')

    $codecs = [EmmaPS.MarkovModel].Assembly.GetType('EmmaPS.Codecs').GetProperty('All').GetValue($null)
    $savedTypes = foreach ($codec in $codecs) {
        for ($base = $codec.GetType(); $base; $base = $base.BaseType) { $base.GenericTypeArguments }
    }
}

Describe 'The model <Name>' -ForEach $models {
    It 'has a table view in module/views' {
        (Get-FormatData $Type.FullName).TypeNames | Should -Contain $Type.FullName
    }

    It 'has a menu of figures, unless it is listed as having none' {
        $null -ne $sourceOf.Invoke($null, @($Type)) | Should -Be ($Name -notin $withoutFigure)
    }

    It 'has a codec of its own in Codecs.All, unless it is listed as having none' {
        $Type -in $savedTypes | Should -Be ($Name -notin $withoutCodec)
    }
}
