# The build adds one function per EMMA command. They declare no parameters, so every flag reaches $args as it was typed.

function Invoke-EmmaCommand([string] $Name, [object[]] $Argument) {
    $command = [System.Management.Automation.CmdletInfo]::new('Invoke-EmmaCommand', [EmmaPS.Commands.RunEmmaCommand])
    try { & $command -Name $Name -Argument $Argument }
    catch {
        # A cmdlet's terminating error would end only its own statement, and the calling script would go on.
        $id = ($_.FullyQualifiedErrorId -split ',')[0]
        $category = $_.CategoryInfo.Category
        $failure = [System.Management.Automation.ErrorRecord]::new($_.Exception, "$id,$Name", $category, $null)
        $hint = $id -eq 'InvalidArguments' ? " Run $Name -help for its flags." : ''
        $failure.ErrorDetails = "${Name}: $($_.Exception.Message)$hint"
        throw $failure
    }
}
