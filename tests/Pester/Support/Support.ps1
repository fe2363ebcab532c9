# Every test file starts with: BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

$RepositoryRoot = [IO.Path]::GetFullPath("$PSScriptRoot/../../..")
$ModulePath = Join-Path $RepositoryRoot 'out' 'QFidelity'

. "$RepositoryRoot/build/Process.ps1"
Import-Module $ModulePath -ErrorAction Stop

# A path under ../shared. Call it inside an It, which is skipped when the path is absent.
function Get-SharedPath([string] $Relative) {
    $path = [IO.Path]::GetFullPath("$RepositoryRoot/../shared/$Relative")
    if (-not (Test-Path -LiteralPath $path)) {
        Set-ItResult -Skipped -Because "../shared/$Relative is absent; outside files are not part of the checkout"
    }
    $path
}

# Skips a test that needs a program which is not installed. CI installs them all, so there it fails instead.
function Skip-WithoutTool([string] $Reason) {
    if ($env:QFIDELITY_REQUIRE_TOOLS) { throw "This test may not skip, but $Reason." }
    Set-ItResult -Skipped -Because $Reason
}

# Starts a script in a new process of this same PowerShell, and returns the process with its output redirected.
# The script stops at its first error, gets $ArgumentList as text, and imports the module itself.
function Start-ChildPowerShell([scriptblock] $Script, [string[]] $ArgumentList = @(), [hashtable] $Environment = @{}) {
    $file = Join-Path $TestDrive "$(New-Guid).ps1"
    Set-Content -LiteralPath $file "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'; & {$Script} @args"

    $shell = Get-PowerShellCommand
    $start = [Diagnostics.ProcessStartInfo]::new($shell.Program, [string[]]($shell.Arguments + '-File', $file + $ArgumentList))
    $start.WorkingDirectory = $TestDrive
    $start.Environment['NO_COLOR'] = '1'
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    foreach ($name in $Environment.Keys) {
        if ($null -eq $Environment[$name]) { $null = $start.Environment.Remove($name) } else { $start.Environment[$name] = $Environment[$name] }
    }
    [Diagnostics.Process]::Start($start)
}

# As Start-ChildPowerShell, but waits. Returns the lines of output, or throws what the script wrote as errors.
function Invoke-ChildPowerShell([scriptblock] $Script, [string[]] $ArgumentList = @(), [hashtable] $Environment = @{}) {
    $process = Start-ChildPowerShell $Script $ArgumentList $Environment
    try {
        $output, $errors = $process.StandardOutput.ReadToEndAsync(), $process.StandardError.ReadToEndAsync()
        if (-not $process.WaitForExit([timespan]::FromMinutes(5))) { throw 'The child PowerShell hangs.' }
        if ($process.ExitCode -ne 0 -or $errors.Result) { throw "The child PowerShell ended with exit code $($process.ExitCode): $($errors.Result)" }
        $output.Result.TrimEnd() -split '\r?\n'
    }
    finally {
        $process.Kill($true)
        $process.Dispose()
    }
}

# Runs a script block under another culture, such as de-DE.
function Use-Culture([cultureinfo] $Culture, [scriptblock] $Script) {
    $before = [cultureinfo]::CurrentCulture
    [cultureinfo]::CurrentCulture = $Culture
    try { & $Script } finally { [cultureinfo]::CurrentCulture = $before }
}

# Starts a long script in a runspace of its own, stops it as Ctrl-C does once it has written anything or shown progress,
# and returns whether it had ended a second later.
function Test-StopsPromptly([scriptblock] $Script) {
    $shell = [powershell]::Create()
    $null = $shell.AddCommand('Import-Module').AddArgument($ModulePath).Invoke()
    $shell.Commands.Clear()
    $output = [Management.Automation.PSDataCollection[psobject]]::new()
    $run = $shell.AddScript($Script).BeginInvoke([Management.Automation.PSDataCollection[psobject]]::new(), $output)
    while (-not ($output.Count -or $shell.Streams.Progress.Count -or $run.IsCompleted)) { Start-Sleep -Milliseconds 10 }
    $stopped = $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(1000) -and $shell.InvocationStateInfo.State -eq 'Stopped'
    $shell.Dispose()
    $stopped
}
