# Starting other programs. The Pester tests use this file too.

# A failed native command does not fail a script by itself.
function Invoke-Native([string] $Program, [string[]] $Arguments) {
    & $Program @Arguments
    if ($LASTEXITCODE -ne 0) { throw "'$Program $Arguments' ended with exit code $LASTEXITCODE." }
}

# The program and first arguments that start this same PowerShell. As a .NET tool it runs inside dotnet.
function Get-PowerShellCommand {
    $program = [Environment]::ProcessPath
    $library = if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' }
    [pscustomobject]@{ Program = $program; Arguments = @($library) + '-NoProfile', '-NonInteractive' }
}

# A process keeps an assembly for good, and on Windows locks its file, so the build never imports the module itself.
function Invoke-PowerShell([string[]] $Arguments) {
    $shell = Get-PowerShellCommand
    Invoke-Native $shell.Program ($shell.Arguments + $Arguments)
}
