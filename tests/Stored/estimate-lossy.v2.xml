<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">
  <Obj RefId="0">
    <TN RefId="0">
      <T>QFidelity.Estimation.FidelityEstimate</T>
      <T>System.Object</T>
    </TN>
    <ToString>Bell: F = 0.9565 in [0.9100, 0.9892] at 95% from 1,145 shots</ToString>
    <Props>
      <S N="Target">Bell</S>
      <S N="Protocol">Optimized</S>
      <Db N="Fidelity">0.9565217391304351</Db>
      <Db N="RawFidelity">0.9565217391304351</Db>
      <Db N="Lower">0.9099622723105051</Db>
      <Db N="Upper">0.9892054788652982</Db>
      <Db N="Confidence">0.95</Db>
      <Nil N="OutcomeFidelity" />
      <Nil N="OutcomeLower" />
      <Nil N="OutcomeUpper" />
      <Db N="SuccessProbability">0.30131004366812225</Db>
      <Db N="SuccessLower">0.25661464461243466</Db>
      <Db N="SuccessUpper">0.34888296820888914</Db>
      <I64 N="Events">345</I64>
      <I64 N="Shots">1145</I64>
      <I32 N="SettingCount">12</I32>
      <I32 N="Batches">5</I32>
      <I64 N="Seed">1</I64>
      <Db N="PreparationError">0</Db>
      <Nil N="FinalReadoutError" />
      <B N="Drifted">false</B>
      <B N="Consistent">true</B>
      <Obj N="Warnings" RefId="1">
        <TN RefId="1">
          <T>QFidelity.Estimation.WarningLog</T>
          <T>System.Collections.ObjectModel.ReadOnlyCollection`1[[System.String, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e]]</T>
          <T>System.Object</T>
        </TN>
        <LST />
      </Obj>
      <B N="CertifiesEntanglement">true</B>
      <S N="Label">night</S>
      <S N="Device">bench</S>
      <DT N="Time">2026-12-23T19:45:53.2271638+00:00</DT>
      <B N="Simulated">true</B>
    </Props>
    <MS>
      <MS N="QFidelityState">
        <S N="TypeName">QFidelity.Estimation.FidelityEstimate</S>
        <S N="Json">{"format":"qfidelity-estimate","version":2,"protocol":"Optimized","confidence":0.95,"seed":1,"drifted":false,"time":"2026-12-23T19:45:53.2271638\u002B00:00","origin":{"label":"night","device":"bench","simulation":"simulated Bell (noise: Loss 0.2; Visibility 0.9)","simulated":true},"consistent":true,"warnings":[],"options":{"Precision":"0.05"},"preparationError":null,"success":{"raw":0.30131004366812225,"lower":0.25661464461243466,"upper":0.34888296820888914},"history":[{"shots":41,"raw":0.7500000000000003,"lower":0,"upper":1},{"shots":121,"raw":0.9090909090909094,"lower":0.1552864743375072,"upper":1},{"shots":360,"raw":0.9126213592233013,"lower":0.7355813223559143,"upper":0.9844458421862721},{"shots":1078,"raw":0.9535603715170282,"lower":0.9006881121688364,"upper":0.9879966254624193},{"shots":1145,"raw":0.9565217391304351,"lower":0.9099622723105051,"upper":0.9892054788652982}],"target":{"format":"qfidelity-target","version":2,"name":"Bell","announces":["01","11"],"sources":[{"ancillas":[],"circuit":{"qubitNumbers":"0 1","physical":false,"measured":"0 1","classicalBits":2,"classicalIndex":"0 1","gates":[{"name":"cx"},{"name":"h"}],"operations":["0 0 0 1","1 0 0"]}}]},"counts":{"X\u002BX\u002B":{"lost":59,"01":25,"11":2},"X\u002BX-":{"01":2,"11":27,"lost":73},"Z-Z-":{"lost":117},"Y\u002BY-":{"lost":61,"11":34,"01":2},"Y-Y\u002B":{"11":34,"lost":64},"X-X-":{"lost":55,"01":19},"Y\u002BY\u002B":{"11":2,"lost":58,"01":21},"Z\u002BZ\u002B":{"lost":94},"Z\u002BZ-":{"01":23,"11":28,"lost":37},"Z-Z\u002B":{"11":28,"lost":36,"01":38},"X-X\u002B":{"lost":65,"11":29},"Y-Y-":{"lost":81,"01":29,"11":2}}}</S>
      </MS>
    </MS>
  </Obj>
</Objs>