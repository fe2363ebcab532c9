BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $good, $poor = 0.01, 0.5 | ForEach-Object { $bell | New-SimulatedDevice -Depolarizing $_ }
}

Describe 'Assert-Fidelity' {
    It 'passes in silence, and stops as soon as it knows' {
        Assert-Fidelity -Pvm $bell -Device $good -AtLeast 0.9 -Seed 1 3>&1 | Should -BeNullOrEmpty
        $estimate = $good | Assert-Fidelity 0.9 -Seed 1 -PassThru
        $estimate.Lower | Should -BeGreaterOrEqual 0.9
        $estimate.Shots | Should -BeLessThan 1000
        $estimate | Assert-Fidelity 0.9 -PassThru | Should -Be $estimate
    }

    It 'throws FidelityTooLow with the estimate, alike in any culture' {
        $failure = Use-Culture de-DE { try { $good, $poor | Assert-Fidelity '0.9' -Seed 1 } catch { $_ } }
        $failure.FullyQualifiedErrorId | Should -BeLike 'FidelityTooLow,*'
        "$failure" | Should -Match '^Expected the fidelity of Bell to be at least 0\.9, but it is lower: 0\.\d+, within \[0\.\d+, 0\.\d+\] at 95% confidence after \d+ shots\.$'
        $failure.TargetObject.Upper | Should -BeLessThan 0.9
    }

    It 'throws FidelityInconclusive with the shots that would settle it' {
        { $good | Assert-Fidelity 0.97 -MaxShots 50 -Seed 1 -WarningAction SilentlyContinue } | Should -Throw '*inconclusive*after 50 shots*more shots*' -ErrorId 'FidelityInconclusive,*'
    }

    It 'does not pass when nothing reaches it' {
        { @() | Assert-Fidelity 0.9 } | Should -Throw 'Nothing came*' -ErrorId 'InvalidArgument,*'
    }

    It 'reads as one sentence and the line of the test inside Pester' {
        Set-Content TestDrive:/Lab.Tests.ps1 "Describe 'Analyser' { It 'is good' {", 'New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.5 | Assert-Fidelity -AtLeast 0.9 -Seed 1', '} }'
        $output = (Invoke-ChildPowerShell -ArgumentList $ModulePath { Import-Module $args[0]; Invoke-Pester Lab.Tests.ps1; exit 0 }) -join "`n"
        $output | Should -Match '\[-\] Analyser.is good.*\n.*Expected the fidelity of Bell to be at least 0\.9, but it is lower.* shots\.\s*\n\s*at .*Lab\.Tests\.ps1: ?(line )?2'
    }
}
