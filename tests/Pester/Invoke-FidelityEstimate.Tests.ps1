BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $noisy = $bell | New-SimulatedDevice -Depolarizing 0.1
}

Describe 'Invoke-FidelityEstimate' {
    It 'spends exactly a budget of -Shots, in one round trip' {
        $device = New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1
        $estimate = $device | Invoke-FidelityEstimate -Shots 5000 -Confidence 0.999 -Seed 1
        $estimate.Shots, $estimate.Batches | Should -Be 5000, 1
        Assert-Covers $estimate 0.925
        { $device | Invoke-FidelityEstimate -Shots 5000 -Precision 0.1 } | Should -Throw '*either -Shots or -Precision*'
    }

    It 'estimates with Optimized to 0.01 at 95% by default, without a warning' {
        $estimate = $noisy | Invoke-FidelityEstimate -Seed 1 -WarningAction Stop
        "$($estimate.Target) $($estimate.Protocol) $($estimate.Confidence) $($estimate.Seed)" | Should -Be 'Bell Optimized 0.95 1'
        $estimate.Fidelity - $estimate.Lower | Should -BeLessOrEqual 0.01
        $estimate.Upper - $estimate.Fidelity | Should -BeLessOrEqual 0.01
        [Math]::Abs($estimate.Fidelity - 0.925) | Should -BeLessThan 0.02
    }

    It "takes the paper's <Shots> shots under <Protocol>" -ForEach @(
        @{ Protocol = 'Efficient'; Shots = 8000 }, @{ Protocol = 'Direct'; Shots = 48000 }, @{ Protocol = 'Global'; Shots = 150 }
    ) {
        $estimate = Invoke-FidelityEstimate -Device $noisy -Protocol $Protocol -Epsilon 0.05 -Delta 0.05 -Seed 1
        $estimate.Shots | Should -Be $Shots
        Assert-Covers $estimate 0.925
    }

    It 'binds a target and a device by name, position or pipeline' {
        $PSDefaultParameterValues = @{ 'Invoke-FidelityEstimate:Seed' = 3; 'Invoke-FidelityEstimate:Precision' = 0.1 }
        $all = @(
            Invoke-FidelityEstimate -Pvm $bell -Device $noisy
            Invoke-FidelityEstimate $bell $noisy
            Invoke-FidelityEstimate $noisy
            Invoke-FidelityEstimate -Pvm $bell $noisy
            Invoke-FidelityEstimate $bell -Device $noisy
            $bell | Invoke-FidelityEstimate -Device $noisy
            $bell | Invoke-FidelityEstimate $noisy
            $noisy | Invoke-FidelityEstimate $bell
        ) | Get-Figures
        $all | Should -Be (@($all[0]) * 8)
    }

    It 'takes each piped device with its own target, and each piped target on one device' {
        ($noisy, (New-Pvm Ghz -Qubits 3 | New-SimulatedDevice) | Invoke-FidelityEstimate -Precision 0.1).Target | Should -Be 'Bell', 'Ghz(3)'
        ($bell, (New-Pvm Computational -Qubits 2) | Invoke-FidelityEstimate -Device $noisy -Precision 0.1 -Seed 1 | Sort-Object Fidelity).Target | Should -Be 'Computational(2)', 'Bell'
    }

    It 'records a seed that repeats the run under <_>, in any culture' -ForEach 'Optimized', 'Efficient', 'Direct', 'Global' {
        $first = $noisy | Invoke-FidelityEstimate -Protocol $_ -Precision 0.1
        $protocol = $_
        Use-Culture de-DE { $noisy | Invoke-FidelityEstimate -Protocol $protocol -Precision '0.1' -Seed "$($first.Seed)" } | Get-Figures | Should -Be ($first | Get-Figures)
    }

    It 'gives a flat result' {
        $estimate = $noisy | Invoke-FidelityEstimate -Precision 0.1
        $estimate | Export-Csv TestDrive:/estimate.csv
        foreach ($copy in (Import-Csv TestDrive:/estimate.csv), ($estimate | ConvertTo-Json -Depth 1 -WarningAction Stop | ConvertFrom-Json)) {
            foreach ($name in 'Target', 'Protocol', 'Fidelity', 'RawFidelity', 'Lower', 'Upper', 'Confidence', 'Shots', 'SettingCount', 'Seed') {
                $copy.$name | Should -Not -BeNullOrEmpty
                $copy.$name -as $estimate.$name.GetType() | Should -Be $estimate.$name
            }
            "$($copy.PSObject.Properties.Value)" | Should -Not -Match 'QFidelity|System'
        }
    }

    It 'ends a run at -MaxShots with a warning, and refuses a fixed plan above it before any shot' {
        $short = $noisy | Invoke-FidelityEstimate -MaxShots 100 -WarningVariable warnings -WarningAction SilentlyContinue
        $short.Shots | Should -Be 100
        $warnings | Should -BeLike '*stopped at -MaxShots 100*'
        $untouched = New-ScriptDevice -Qubits 2 { throw 'A shot was taken.' }
        { Invoke-FidelityEstimate $bell $untouched -Protocol Efficient -Precision 0.001 } | Should -Throw '*160,000,000 shots*-Protocol Optimized*' -ErrorId 'ShotBudgetExceeded,*'
    }

    It 'runs billions of simulated shots with no -MaxShots' {
        ($noisy | Invoke-FidelityEstimate -Protocol Efficient -Precision 0.0001).Shots | Should -Be 16000000000
    }

    It 'keeps to -MaxSettings' {
        ($noisy | Invoke-FidelityEstimate -MaxSettings 5 -Seed 1 -WarningAction SilentlyContinue).SettingCount | Should -BeLessOrEqual 5
    }

    It 'corrects for -PreparationError' {
        Assert-Covers ($bell | New-SimulatedDevice -PreparationError 0.05 | Invoke-FidelityEstimate -PreparationError 0.05 -Precision 0.03 -Confidence 0.999 -Seed 1) 1
    }

    It 'refuses a device of another size, and hardware without a target' {
        { Invoke-FidelityEstimate (New-Pvm Ghz -Qubits 3) $noisy } | Should -Throw '*3 qubits*has 2*' -ErrorId 'QubitMismatch,*'
        { New-ScriptDevice -Qubits 2 { } | Invoke-FidelityEstimate } | Should -Throw '*Give -Pvm*' -ErrorId 'InvalidArgument,*'
    }

    It 'fits 80 columns, also for 1,000 qubits and for billions of shots' {
        $estimates = @(
            New-Pvm Ghz -Qubits 1000 | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.2
            $noisy | Invoke-FidelityEstimate -Protocol Efficient -Precision 0.00001
        )
        Get-View $estimates Shots | Should -Match '(?s)Ghz\(1000\) +Optimized +1\.0000.*0\.92\d{4} .*1\.60e12'
    }

    It 'completes protocols' {
        Get-Completion 'Invoke-FidelityEstimate -Protocol E' | Should -Be 'Efficient'
    }

    It 'shows the interval in its progress bar' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                $slow = New-ScriptDevice -Qubits 1 -Batch { Start-Sleep -Milliseconds 210; $args[0].ForEach({ @{ '0' = $_.Shots } }) }
                Invoke-FidelityEstimate (New-Pvm Computational -Qubits 1) $slow -Precision 0.1 -Seed 1
            }).AddArgument($ModulePath)
        $null = $shell.Invoke()
        $shell.Streams.Progress.StatusDescription -match '^F = 0\.\d+ in \[0\.\d+, [01]\.\d+\] after [\d,]+ shots$' | Should -Not -BeNullOrEmpty
        $shell.Streams.Progress[-1].RecordType | Should -Be 'Completed'
        $shell.Dispose()
    }

    It 'stops on Ctrl-C during <Name>' -ForEach @(
        @{ Name = 'a long simulation'; Script = { New-Pvm Ghz -Qubits 1000 | New-SimulatedDevice -Depolarizing 0.5 | Invoke-FidelityEstimate -Precision 0.005 } }
        @{ Name = 'a script block'; Script = { Invoke-FidelityEstimate (New-Pvm Bell) (New-ScriptDevice -Qubits 2 { Write-Progress Waiting; Start-Sleep 100 }) } }
    ) {
        Test-StopsPromptly $Script | Should -BeTrue
    }
}
