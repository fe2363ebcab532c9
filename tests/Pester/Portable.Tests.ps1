BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $target = New-Pvm Random -Qubits 2 -Seed 5 -Label 'lab <1>'
}

Describe 'A target that leaves its session' {
    It 'comes back from Export-Clixml, also from deep inside another object' {
        $target, [pscustomobject]@{ A = [pscustomobject]@{ B = $target } } | Export-Clixml TestDrive:/target.xml
        $alone, $nested = Import-Clixml TestDrive:/target.xml
        foreach ($copy in $alone, $nested.A.B) {
            $copy | Should -BeOfType ([QFidelity.Targets.Pvm])
            $copy.Name | Should -BeExactly 'lab <1>'
            $copy.GetState('10') | Should -Be $target.GetState('10')
        }
    }

    It 'reaches a job before the module does, keeps its methods there, and comes back' {
        $arrived, $state, $back = Start-Job {
            $early = $using:target
            $early.PSTypeNames[0]
            Import-Module $using:ModulePath
            $early.GetState('01')[2].Real
            [QFidelity.Targets.Pvm] $early
        } | Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop
        $arrived | Should -Be 'Deserialized.QFidelity.Targets.Pvm'
        $state | Should -Be $target.GetState('01')[2].Real
        $back.GetState('11') | Should -Be $target.GetState('11')
    }

    It 'binds to cmdlets, alone and in a list, when it was read before the module was imported' {
        $target | Export-Clixml TestDrive:/early.xml
        Invoke-ChildPowerShell -ArgumentList $ModulePath {
            $early = Import-Clixml early.xml
            Import-Module $args[0]
            ($early | Get-PauliWeights).Count
            (Join-Pvm $early, $early).Qubits
            ($early, $early | Join-Pvm).Qubits
        } | Should -Be 16, 4, 4
    }

    It 'works in ForEach-Object -Parallel' {
        1..2 | ForEach-Object -Parallel { Import-Module $using:ModulePath; ($using:target | Get-PauliWeights).Count } | Should -Be 16, 16
    }

    It 'is refused, with the reason, when its state was damaged' {
        $xml = [Management.Automation.PSSerializer]::Serialize($target) -replace '"version":2', '"version":9'
        { Get-PauliWeights ([Management.Automation.PSSerializer]::Deserialize($xml)) } | Should -Throw '*Update QFidelity*'
    }

    It 'shows no stored state to Export-Csv, ConvertTo-Json or Format-List' {
        $names = 'Name', 'Qubits', 'OutcomeBits', 'IsRankOne', 'IsStabilizer', 'SeparableBound', 'Effects', 'KeepsState', 'OutputQubits', 'Announces'
        ($target | ConvertTo-Csv | ConvertFrom-Csv).PSObject.Properties.Name | Should -Be $names
        ($target | ConvertTo-Json | ConvertFrom-Json).PSObject.Properties.Name | Should -Be $names
        $target | Format-List * | Out-String | Should -Not -Match '(?<!Keeps)State'
    }
}

Describe 'A parameter that takes an object' {
    It 'names <Source> when text stands for an object' -ForEach @(
        @{ Source = 'New-Pvm'; Call = { New-SimulatedDevice Bell } }
        @{ Source = 'Import-FidelityPlan'; Call = { Measure-Fidelity -Plan ./run -InputObject @{} } }
        @{ Source = 'New-ScriptDevice'; Call = { Invoke-FidelityEstimate -Device ibm_torino } }
        @{ Source = 'Import-Clixml'; Call = { Get-ConfusionMatrix ./night.xml } }
    ) {
        $Call | Should -Throw "*not a name or a path*$Source*"
    }
}
