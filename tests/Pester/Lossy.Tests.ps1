BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bsm = New-Pvm Bell -Announces Psi+, Psi-
    $device = $bsm | New-SimulatedDevice -Visibility 0.9 -Loss 0.2

    # A Bell measurement that answers at random one time in ten, of which only the Psi outcomes are seen. F is 0.925.
    function Get-AnalyserAnswer([object] $Setting) {
        $all = Get-BellAnswer $Setting 0.1
        @{ 'Ψ⁺' = $all['01']; psi_minus = $all['11']; lost = $all['00'] + $all['10'] }
    }
}

Describe 'A target with -Announces' {
    It 'warns of <Fault>, and keeps the warning in the estimate' -ForEach @(
        @{ Fault = 'an announced outcome with no column'; Header = 'Input,Psi-'; Cells = '100', '100'; Warning = '*No event has the outcome Psi+*' }
        @{ Fault = 'events that are all unannounced'; Header = 'Input,Phi+'; Cells = '100', '100'; Warning = '*All 1,200 events*does not announce*' }
        @{ Fault = 'a damaged column of times'; Header = 'Input,Time (s),Psi+,Psi-'; Cells = '10,50,50', 'n/a,50,50'; Warning = '*Time (s)*n/a*no length of time*' }
    ) {
        $inputs = 'HH', 'HV', 'VH', 'VV', 'DD', 'DA', 'AD', 'AA', 'RR', 'RL', 'LR', 'LL'
        Set-Content TestDrive:/faulty.csv (@($Header) + (0..11).ForEach({ "$($inputs[$_]),$($Cells[$_ % 2])" }))
        $rows = Import-MeasurementCount TestDrive:/faulty.csv 3>$null
        $estimate = $rows | Measure-Fidelity -Pvm (New-Pvm Bell -Announces Psi+, Psi-) -PostSelected 3>$null
        "$($estimate.Warnings)" | Should -BeLike $Warning
    }

    It 'takes names or bits, and keeps them in a file, a join and a label' {
        $bsm.Announces | Should -Be '01', '11'
        (New-Pvm Bell -Announces '01', '11' -Label Mine).Announces | Should -Be '01', '11'
        $bsm | Export-Pvm TestDrive:/bsm.json
        (Import-Pvm TestDrive:/bsm.json).Announces | Should -Be '01', '11'
        (Join-Pvm $bsm, (New-Pvm Computational -Qubits 1)).Announces | Should -Be '010', '011', '110', '111'
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a Bell name for another target'; Make = { New-Pvm Ejm -Theta 0 -Announces Psi+ }; Message = '*Bell state Psi+*' }
        @{ Case = 'the wrong width'; Make = { New-Pvm Bell -Announces '011' }; Message = '*2 bits*' }
        @{ Case = 'a kept state'; Make = { New-Pvm Bell -KeepsState -Announces Psi+ }; Message = '*-Announces*-KeepsState*' }
    ) {
        $Make | Should -Throw $Message
    }

    It 'has the exact figures of its optics' {
        $device.ExactFidelity, $device.ExactSuccessProbability | ForEach-Object { [Math]::Round($_, 9) } | Should -Be 0.95, 0.32
        $ideal = $bsm | New-SimulatedDevice
        $ideal.ExactFidelity, $ideal.ExactSuccessProbability | ForEach-Object { [Math]::Round($_, 9) } | Should -Be 1, 0.5
    }

    It 'costs trials by its success probability, under Optimized alone' {
        $cost = $bsm | Get-FidelityCost -ExpectedSuccess 0.001
        $cost.Protocol | Should -Be 'Optimized'
        $cost.ExpectedShots | Should -Be (1000 * $cost.ExpectedEvents)
    }

    It 'is certified, shown and stored with its success probability' {
        $estimate = $device | Invoke-FidelityEstimate -Confidence 0.999 -Seed 1
        Assert-Covers $estimate 0.95
        $estimate.CertifiesEntanglement | Should -BeTrue
        Get-View $estimate Shots | Should -Match 'success +0\.3'
        $estimate | Export-Clixml TestDrive:/estimate.xml
        Import-Clixml TestDrive:/estimate.xml | Get-Figures | Should -Be ($estimate | Get-Figures)
    }

    It 'decides <Result> for a fidelity of <AtLeast> and a success of <Success>' -ForEach @(
        @{ AtLeast = 0.9; Success = 0.3; Result = 'Passed' }
        @{ AtLeast = 0.9; Success = 0.35; Result = 'Failed' }
        @{ AtLeast = 0.98; Success = 0.3; Result = 'Failed' }
    ) {
        ($device | Test-Fidelity $AtLeast -SuccessAtLeast $Success -Confidence 0.999 -Seed 1 -PassThru).Result | Should -Be $Result
    }

    It 'takes a script''s answers by name, and resumes from a checkpoint: <_>' -ForEach 'announced', 'found to lose shots' {
        $target, $lab, $path = ($_ -eq 'announced' ? $bsm : (New-Pvm Bell)), @{ FailAt = 30 }, "$TestDrive/$(New-Guid).jsonl"
        $bench = New-ScriptDevice -Qubits 2 -BitOrder Qubit0Last { if ($args[0].Id -eq $lab.FailAt) { $lab.FailAt = 0; throw 'No laser' }; Get-AnalyserAnswer $args[0] }

        { Invoke-FidelityEstimate $target $bench -Precision 0.02 -Seed 1 -Checkpoint $path } | Should -Throw 'No laser'
        $resumed = Invoke-FidelityEstimate $target $bench -Precision 0.02 -Checkpoint $path
        Assert-Covers $resumed 0.925
        $resumed.SuccessLower | Should -BeLessThan 0.5
        $resumed.SuccessUpper | Should -BeGreaterThan 0.5
        (Invoke-FidelityEstimate $target $bench -Precision 0.02 -Seed 1).Lower | Should -Be $resumed.Lower
    }

    It 'scores a plan alike from the pipeline and from a CSV file' {
        $plan = $bsm | New-FidelityPlan -ExpectedSuccess 0.32 -Seed 1
        $rows = Invoke-FidelityPlan $plan $device -Seed 1
        $rows | Export-Csv TestDrive:/trials.csv
        $direct = $rows | Measure-Fidelity $plan -WarningAction Stop
        (Import-MeasurementCount TestDrive:/trials.csv | Measure-Fidelity $plan).Lower | Should -Be $direct.Lower
        $direct.Upper - $direct.Lower | Should -BeLessThan 0.02
    }

    It 'holds the true values of the optical model in <_>, within 0.02' -ForEach 'bsm-trials.csv', 'bsm-announced.csv', 'bsm-clicks.csv' {
        $file = $_
        $truth = (Get-Content (Get-SharedPath reference/analysers/values.json) -Raw | ConvertFrom-Json).lossy | Where-Object file -EQ $file
        $reading = $truth.kind -eq 'clicks' ? @{ OutcomeMap = @{ 'Psi+' = '1H+1V', '2H+2V'; 'Psi-' = '1H+2V', '1V+2H' } } : @{}
        $estimate = Import-MeasurementCount (Get-SharedPath "reference/analysers/$file") @reading |
            Measure-Fidelity $bsm -PostSelected:($truth.kind -eq 'announced') -WarningAction Stop

        Assert-Covers $estimate $truth.fidelity
        [Math]::Max($estimate.Upper - $estimate.Fidelity, $estimate.Fidelity - $estimate.Lower) | Should -BeLessThan 0.02
        if ($truth.kind -eq 'trials') { Assert-Covers @{ Lower = $estimate.SuccessLower; Upper = $estimate.SuccessUpper } $truth.successProbability }
        else { $estimate.SuccessProbability | Should -BeNullOrEmpty }
    }
}
