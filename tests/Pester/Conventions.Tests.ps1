BeforeDiscovery {
    . "$PSScriptRoot/Support/Support.ps1"
    $cmdlets = @(Get-Command -Module QFidelity | ForEach-Object { @{ Name = $_.Name } })
}

BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe '<Name>' -ForEach $cmdlets -AllowNullOrEmptyForEach {
    BeforeAll {
        $command = Get-Command $Name
        $parameters = $command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)
        $help = Get-Help $Name -Full
    }

    It 'has a synopsis, a description and an explained example' {
        "$($help.details.description.Text)" | Should -Match '\w' -Because 'the class needs a <summary>'
        "$($help.description.Text)" | Should -Match '\w'
        $help.examples.example | Should -Not -BeNullOrEmpty -Because 'the class needs an <example>'
        $help.examples.example.Where({ "$($_.remarks.Text)" -notmatch '\w' }).code | Should -BeNullOrEmpty -Because 'an example says what it does'
    }

    It 'shows examples without the indentation of their source' {
        $help.examples.example.code -match '(?m)^ {9}' | Where-Object { $_ } | Should -BeNullOrEmpty -Because 'code of several lines starts on the line after <code>'
    }

    It 'gives every parameter a meaning' {
        $explained = @($help.parameters.parameter).Where({ "$($_.description.Text)" -match '\w' }).name
        $parameters.Name | Where-Object { $_ -notin $explained } | Should -BeNullOrEmpty -Because 'each property needs a <summary>'
    }

    It 'reads numbers given as text alike in every culture' {
        $unguarded = foreach ($parameter in $parameters) {
            $type = $parameter.ParameterType.GetElementType() ?? $parameter.ParameterType
            $type = [Nullable]::GetUnderlyingType($type) ?? $type
            if ($type -notin [double], [float], [decimal], [int], [long], [uint], [ulong]) { continue }

            $transformation = $parameter.Attributes.Where({ $_ -is [Management.Automation.ArgumentTransformationAttribute] })[0]
            if (-not $transformation) { $parameter.Name; continue }
            Use-Culture de-DE { $transformation.Transform($ExecutionContext, '0.5') } | Should -Be 0.5
            { Use-Culture en-US { $transformation.Transform($ExecutionContext, '0,5') } } | Should -Throw '*0,5*'
        }
        $unguarded | Should -BeNullOrEmpty -Because 'a numeric parameter needs [InvariantNumber]'
    }

    It 'is named for its class, and stands on the shared base' {
        $command.ImplementingType.FullName | Should -BeExactly "QFidelity.Cmdlets.$($command.Verb)$($command.Noun)Command"
        $command.ImplementingType.IsSubclassOf([QFidelity.Cmdlets.QFidelityCommand]) | Should -BeTrue
    }
}

Describe 'The table views' {
    It 'label every computed column, whose script would otherwise be its heading' {
        $tables = ([xml](Get-Content -LiteralPath "$ModulePath/QFidelity.Format.ps1xml" -Raw)).SelectNodes('//TableControl')
        $tables.Count | Should -BeGreaterThan 0
        foreach ($table in $tables) {
            $headers, $items = $table.SelectNodes('.//TableColumnHeader'), $table.SelectNodes('.//TableColumnItem')
            foreach ($column in 0..($items.Count - 1)) {
                if ($items[$column]['ScriptBlock']) { $headers[$column]['Label'].InnerText | Should -Not -BeNullOrEmpty -Because $items[$column].InnerText }
            }
        }
    }
}

Describe 'A parameter that takes one choice' {
    It 'refuses a list, in every cmdlet' {
        $choices = (Get-Command -Module QFidelity).Parameters.Values.Where({
                $type = [Nullable]::GetUnderlyingType($_.ParameterType) ?? $_.ParameterType
                $type.IsEnum -and $type.Namespace -like 'QFidelity*'
            })
        $choices.Count | Should -BeGreaterThan 4
        $choices.Where({ -not $_.Attributes.Where({ $_.GetType().Name -eq 'ChoiceAttribute' }) }).Name | Should -BeNullOrEmpty

        { New-Pvm Bell | New-FidelityPlan -Protocol Efficient, Direct } | Should -Throw '*one choice*'
        { New-Pvm Bell | New-FidelityPlan -Protocol 'Efficient,Direct' } | Should -Throw '*one choice*'
        (New-Pvm Bell | Get-FidelityCost -Protocol 'Efficient,Direct').Protocol | Should -Be 'Efficient', 'Direct'
    }
}
