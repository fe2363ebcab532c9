@{
    RootModule           = 'QFidelity.psm1'
    ModuleVersion        = '0.2.0'
    GUID                 = '2be2e1ea-482a-4753-85cf-b3e96bf4d320'
    Author               = 'The QFidelity project'
    Description          = 'Estimates the fidelity of an entangled quantum measurement from product-state inputs, with a confidence interval.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('QFidelity.Format.ps1xml')

    # The build writes out the names, so that PowerShell finds a cmdlet before the module is imported.
    CmdletsToExport      = '*'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()

    PrivateData          = @{
        PSData = @{
            Tags = @('Quantum', 'Fidelity', 'Measurement', 'OpenQASM', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
