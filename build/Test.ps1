# Runs the two test suites. Each yields one result a test: Name, Outcome (Passed, Failed or Skipped) and Reason.

function Invoke-UnitTest {
    $report = Join-Path $PWD.ProviderPath 'out/unit.trx'
    if (Test-Path -LiteralPath $report) { Remove-Item -LiteralPath $report }
    dotnet test tests/Unit --configuration Release --nologo --results-directory out --logger 'trx;LogFileName=unit.trx' | Out-Host
    $exitCode = $LASTEXITCODE

    $results = if (Test-Path -LiteralPath $report) {
        foreach ($test in ([xml](Get-Content -LiteralPath $report -Raw)).TestRun.Results.UnitTestResult) {
            $outcome = switch ($test.outcome) { Passed { 'Passed' } NotExecuted { 'Skipped' } default { 'Failed' } }
            [pscustomobject]@{ Name = $test.testName; Outcome = $outcome; Reason = $test.Output.ErrorInfo.Message ?? $test.Output.StdOut }
        }
    }
    Complete-TestRun 'xunit' $results $exitCode
}

# Each round has a seed of its own, and five times the usual cases. The first failure ends it.
function Invoke-Fuzzing([double] $Minutes, [long] $Seed) {
    Invoke-Native dotnet 'build', 'tests/Unit', '--configuration', 'Release', '--verbosity', 'quiet', '--nologo'
    $end = [datetime]::UtcNow.AddMinutes($Minutes)
    do {
        Write-Host "Fuzzing with -Seed $Seed"
        Invoke-Native dotnet @(
            'test', 'tests/Unit', '--configuration', 'Release', '--no-build', '--nologo', '--filter', 'Category=Property'
            '--environment', "QFIDELITY_FUZZ_SEED=$Seed", '--environment', 'QFIDELITY_FUZZ_SCALE=5'
            '--blame-hang-timeout', '10m', '--blame-hang-dump-type', 'none'
        )
        $Seed++
    } while ([datetime]::UtcNow -lt $end)
}

function Invoke-PesterTest([string[]] $Name, [switch] $Host74, [switch] $BothHosts) {
    $files = Find-PesterFile $Name
    Install-TestTool | Out-Host
    if ($Host74 -or $BothHosts) { Build-Host74 | Out-Host }
    $oldest = @{ Program = Join-Path $PWD.ProviderPath 'out/host74/pwsh'; Arguments = '-NoProfile', '-NonInteractive' }

    # Pester keeps one core busy, so the second host runs beside the first, and its output is shown afterwards.
    $second = if ($BothHosts) { Start-SecondHost $oldest $files 'out/pester-7.4.json' }
    try {
        $shell = $Host74 ? $oldest : (Get-PowerShellCommand)
        Remove-Item 'out/pester.json' -ErrorAction Ignore
        & $shell.Program $shell.Arguments -File build/Invoke-PesterRun.ps1 'out/pester.json' $files | Out-Host
        Read-PesterReport 'Pester' 'out/pester.json' $LASTEXITCODE

        if ($second) {
            $second.Process.WaitForExit()
            $second.Output.Result, $second.Errors.Result | Out-Host
            foreach ($result in Read-PesterReport 'Pester' 'out/pester-7.4.json' $second.Process.ExitCode) {
                $result.Name = "On 7.4: $($result.Name)"
                $result
            }
        }
    }
    finally {
        if ($second) { $second.Process.Kill($true) }
    }
}

function Find-PesterFile([string[]] $Name) {
    $files = foreach ($pattern in $Name ? $Name -split ',' : '*') {
        $stem = (Split-Path $pattern -Leaf) -replace '\.Tests\.ps1$'
        $found = Get-ChildItem tests/Pester -Filter *.Tests.ps1 | Where-Object Name -Like "$stem.Tests.ps1"
        if (-not $found) { throw "No file in tests/Pester is called $pattern.Tests.ps1." }
        $found.FullName
    }
    $files | Select-Object -Unique
}

function Start-SecondHost([hashtable] $Shell, [string[]] $Files, [string] $Report) {
    Remove-Item $Report -ErrorAction Ignore
    $arguments = $Shell.Arguments + '-File', 'build/Invoke-PesterRun.ps1', $Report + $Files
    $start = [Diagnostics.ProcessStartInfo]::new($Shell.Program, [string[]] $arguments)
    $start.WorkingDirectory = $PWD.ProviderPath
    $start.Environment['QFIDELITY_SECOND_HOST'] = '1'
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    @{ Process = $process; Output = $process.StandardOutput.ReadToEndAsync(); Errors = $process.StandardError.ReadToEndAsync() }
}

function Read-PesterReport([string] $Suite, [string] $Report, [int] $ExitCode) {
    $results = if (Test-Path $Report) { Get-Content $Report -Raw | ConvertFrom-Json }
    Complete-TestRun $Suite $results $ExitCode
}

# A suite that did not compile, crashed or found no test is a failure, although no test says so.
function Complete-TestRun([string] $Suite, [object[]] $Results, [int] $ExitCode) {
    if ($Results) { $Results }
    if (($ExitCode -ne 0 -or -not $Results) -and $Results.Outcome -notcontains 'Failed') {
        [pscustomobject]@{ Name = $Suite; Outcome = 'Failed'; Reason = "The run gave $($Results.Count) results and exit code $ExitCode." }
    }
}

function Write-TestSummary([object[]] $Results) {
    foreach ($outcome in 'Skipped', 'Failed') {
        foreach ($result in $Results | Where-Object Outcome -EQ $outcome | Sort-Object Name) {
            "${outcome}: $($result.Name): $(("$($result.Reason)".Trim() -split '\r?\n')[0])"
        }
    }
    "$($Results.Where({ $_.Outcome -eq 'Passed' }).Count) passed, $($Results.Where({ $_.Outcome -eq 'Failed' }).Count) failed"
}

function Install-TestTool {
    Invoke-OnChange 'build/Tools.csproj' 'out/tools/installed' {
        Invoke-Native dotnet 'msbuild', 'build/Tools.csproj', '-restore', '-target:Stage', '-verbosity:quiet', '-nologo'
    }
    if (Get-Command npm -CommandType Application -ErrorAction Ignore) {
        Invoke-OnChange 'tests/Pester/qsharp/package.json' 'tests/Pester/qsharp/node_modules/.installed' {
            Push-Location tests/Pester/qsharp
            try { Invoke-Native npm 'install', '--no-package-lock', '--no-audit', '--no-fund', '--ignore-scripts' } finally { Pop-Location }
        }
    }
}

# The SDK leaves out PSResourceGet, which a real PowerShell 7.4 has, so it is taken from the running one.
function Build-Host74 {
    Invoke-Native dotnet 'publish', 'tests/Host74', '--use-current-runtime', '--output', 'out/host74', '--verbosity', 'quiet', '--nologo'
    $null = New-Item out/host74/Modules -ItemType Directory -Force
    Copy-Item "out/host74/runtimes/$($IsWindows ? 'win' : 'unix')/lib/net8.0/Modules/*" out/host74/Modules -Recurse -Force
    Copy-Item -LiteralPath "$PSHOME/Modules/Microsoft.PowerShell.PSResourceGet" out/host74/Modules -Recurse -Force
}

# Runs the action unless it has already succeeded for this very content of the source file.
function Invoke-OnChange([string] $Source, [string] $Stamp, [scriptblock] $Action) {
    $hash = (Get-FileHash $Source).Hash
    if ((Test-Path $Stamp) -and (Get-Content $Stamp) -eq $hash) { return }
    & $Action
    Set-Content $Stamp $hash
}
