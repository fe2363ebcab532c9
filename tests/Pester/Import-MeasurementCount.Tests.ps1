BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 24000 -Seed 1
    $counts = Invoke-FidelityPlan $plan ($bell | New-SimulatedDevice -Depolarizing 0.1) -Seed 1
    $expected = $counts | Measure-Fidelity -Plan $plan | Get-Figures
    $answers = @($plan.Settings.ForEach({ Get-BellAnswer $_ 0.1 }))
    ConvertTo-Json $answers | Set-Content TestDrive:/answers.json
}

Describe 'Import-MeasurementCount' {
    It 'refuses kets that PowerShell has read as numbers' {
        Set-Content TestDrive:/kets.json '[{"00": 5}, {"01": 5}]'
        { Import-MeasurementCount TestDrive:/kets.json -BitOrder Qubit0First -Preparation 00, 01 } | Should -Throw '*in quotes*'
        (Import-MeasurementCount TestDrive:/kets.json -BitOrder Qubit0First -Preparation '00', '+1').Preparation | Should -Be 'Z+Z+', 'X+Z-'
    }

    It 'gives the same estimate from a table as <Saver> saves it' -ForEach @(
        @{ Saver = 'Export-Csv'; Save = { $counts | Export-Csv $path } }
        @{ Saver = "Windows PowerShell's Export-Csv"; Save = { $counts | Export-Csv $path -IncludeTypeInformation -Encoding ascii } }
        @{ Saver = "Windows PowerShell's >"; Save = { ($counts | ConvertTo-Csv) -join "`r`n" | Set-Content $path -Encoding unicode } }
        @{ Saver = 'a German Export-Csv'; Save = { Use-Culture de-DE { $counts | Export-Csv $path -UseCulture } } }
        @{ Saver = 'Excel'; Save = { @('Preparation,Outcome,Shots') + $counts.ForEach({ '{0},{1},"{2:N0}"' -f $_.Preparation, [int]$_.Outcome, $_.Shots }) + ',,' | Set-Content $path -Encoding utf8BOM } }
        @{ Saver = 'a German Excel'; Save = {
                Use-Culture de-DE { "Messung f$([char]0xFC)r Bell;;", "Pr$([char]0xE4)paration;Ergebnis;Anzahl" + $counts.ForEach({ '{0};{1};{2:N0}' -f $_.Preparation, [int]$_.Outcome, $_.Shots }) } |
                    Set-Content $path -Encoding latin1
            }
        }
    ) {
        $path = "$TestDrive/table.csv"
        & $Save
        foreach ($culture in 'en-US', 'de-DE') {
            Use-Culture $culture { Import-MeasurementCount $path | Measure-Fidelity -Plan $plan } | Get-Figures | Should -Be $expected
        }
    }

    It 'takes piped files, and each piped plan' {
        $rows = Import-MeasurementCount TestDrive:/answers.json -Plan $plan -BitOrder Qubit0First
        ($rows | Measure-Object Shots -Sum).Sum | Should -Be 24000
        Get-Item TestDrive:/answers.json | Import-MeasurementCount -Plan $plan -BitOrder Qubit0First | Should -Be $rows
        'TestDrive:/answers.json' | Import-MeasurementCount -Plan $plan -BitOrder Qubit0First | Should -Be $rows
        $plan, $plan | Import-MeasurementCount TestDrive:/answers.json -BitOrder Qubit0First | Should -Be ($rows + $rows)
    }

    It 'asks for the bit order of a bare dictionary' {
        { Import-MeasurementCount TestDrive:/answers.json -Plan $plan } | Should -Throw '*-BitOrder*' -ErrorId 'AmbiguousBitOrder,*'
    }

    It 'names the file and line of a bad row' {
        Set-Content TestDrive:/bad.csv 'Preparation,Outcome,Shots', 'Z+Z+,00,5', 'Q+Z+,00,5'
        { Import-MeasurementCount TestDrive:/bad.csv } | Should -Throw '*bad.csv, line 3*'
        { Import-MeasurementCount TestDrive:/absent.csv } | Should -Throw '*absent.csv*' -ErrorId 'InvalidFile,*'
    }

    It 'reads back what Export-Csv saves of <Kind>' -ForEach @(
        @{ Kind = 'trials'; Lines = 'Input,Psi+,Psi-,Trials', 'HH,0,0,90', 'HV,30,60,90' }
        @{ Kind = 'exposures'; Lines = 'Input,01,11,Time (ms)', 'HH,0,0,2125', 'HV,30,0,333.3' }
        @{ Kind = 'readouts'; Lines = 'Input,Readout,Outcome,Final,Shots,Pass', 'HH,ZX,0,01,5,1', 'HH,ZX,lost,,2,1', 'HH,ZX,0,01,6,2' }
    ) {
        Set-Content TestDrive:/first.csv $Lines
        $rows = Import-MeasurementCount TestDrive:/first.csv
        foreach ($culture in 'en-US', 'de-DE') {
            Use-Culture $culture { $rows | Export-Csv TestDrive:/second.csv }
            Import-MeasurementCount TestDrive:/second.csv -WarningAction Stop | Should -Be $rows
        }
    }

    It 'takes an outcome map' {
        Set-Content TestDrive:/clicks.csv 'Input,D1+D2,D3+D4,D1+D4,D1+D3', 'HV,5,7,9,1'
        $rows = Import-MeasurementCount TestDrive:/clicks.csv -OutcomeMap @{ 'Psi+' = 'D1+D2', 'D3+D4'; 'Psi-' = 'D1+D4' }
        $rows.ForEach({ "$($_.OutcomeName) $($_.Outcome) $($_.Shots)" }) | Should -Be 'Psi+ 01 12', 'Psi- 11 9'
        { Import-MeasurementCount TestDrive:/clicks.csv -OutcomeMap @{ 01 = 'D1+D2' } } | Should -Throw '*quotes*' -ErrorId 'InvalidArgument,*'
    }

    It 'scores Bell names by their states, from a file or a pipeline' {
        $names = @{ '00' = 'Phi+'; '10' = 'phi_minus'; '01' = 'Psi+'; '11' = 'Psi-' }
        $named = $counts | Select-Object Preparation, @{ n = 'Outcome'; e = { $names[$_.Outcome] } }, Shots
        $named | Export-Csv TestDrive:/named.csv
        $fidelity = ($counts | Measure-Fidelity $bell).Fidelity
        ($named | Measure-Fidelity $bell).Fidelity | Should -Be $fidelity
        $swapped = New-Pvm -Stabilizer ZZ, XX
        [math]::Abs((Import-MeasurementCount TestDrive:/named.csv | Measure-Fidelity $swapped).Fidelity - $fidelity) | Should -BeLessThan 1e-9
        { $named | Measure-Fidelity (New-Pvm Computational -Qubits 2) } | Should -Throw '*that Bell state*' -ErrorId 'InvalidCounts,*'
    }

    It 'means the same by a piped column as by one in a file' {
        $short = $counts | Select-Object @{ n = 'Input'; e = { $_.Preparation } }, Outcome, @{ n = 'Count'; e = { $_.Shots } }, @{ n = 'Total'; e = { 9000 } }
        $estimate = $short | Measure-Fidelity -Plan $plan -WarningAction SilentlyContinue
        $estimate.Shots | Should -Be 24000
        "$($estimate.Warnings)" | Should -BeLike "*'Total' says*"
    }

    It 'completes bit orders and formats' {
        Get-Completion 'Import-MeasurementCount -BitOrder ' | Should -Be 'Qubit0First', 'Qubit0Last'
        Get-Completion 'Import-MeasurementCount -Format Io' | Should -Be 'IonQ'
    }
}
