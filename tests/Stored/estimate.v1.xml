<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">
  <Obj RefId="0">
    <TN RefId="0">
      <T>QFidelity.Estimation.FidelityEstimate</T>
      <T>System.Object</T>
    </TN>
    <ToString>Bell: F = 0.9264 in [0.8966, 0.9519] at 95% from 1,040 shots</ToString>
    <Props>
      <S N="Target">Bell</S>
      <S N="Protocol">Optimized</S>
      <Db N="Fidelity">0.9264423076923081</Db>
      <Db N="RawFidelity">0.9264423076923081</Db>
      <Db N="Lower">0.8965954274273424</Db>
      <Db N="Upper">0.951884326836171</Db>
      <Db N="Confidence">0.95</Db>
      <I64 N="Shots">1040</I64>
      <I32 N="SettingCount">12</I32>
      <I32 N="Batches">4</I32>
      <I64 N="Seed">1</I64>
      <Db N="PreparationError">0</Db>
      <B N="Drifted">false</B>
      <B N="CertifiesEntanglement">true</B>
    </Props>
    <MS>
      <S N="QFidelityState">{"format":"qfidelity-estimate","version":1,"protocol":"Optimized","confidence":0.95,"seed":1,"drifted":false,"time":"2026-12-21T16:36:20.8867805\u002B00:00","options":{"Precision":"0.03"},"preparationError":null,"history":[{"shots":64,"raw":0.9296875000000003,"lower":0.46975297684587525,"upper":0.9933730946110799},{"shots":263,"raw":0.9258555133079851,"lower":0.8350500801447487,"upper":0.9706399885545967},{"shots":952,"raw":0.9259453781512609,"lower":0.8942862914815572,"upper":0.952355404206133},{"shots":1040,"raw":0.9264423076923081,"lower":0.8965954274273424,"upper":0.951884326836171}],"target":{"format":"qfidelity-target","version":1,"name":"Bell","sources":[{"ancillas":[],"circuit":{"qubitNumbers":"0 1","physical":false,"measured":"0 1","classicalBits":2,"classicalIndex":"0 1","gates":[{"name":"cx"},{"name":"h"}],"operations":["0 0 0 1","1 0 0"]}}]},"counts":{"Y\u002BY-":{"00":45,"11":43,"10":3,"01":2},"Y\u002BY\u002B":{"01":36,"10":37,"11":3,"00":1},"Z\u002BZ\u002B":{"00":48,"10":48,"11":3,"01":3},"X-X\u002B":{"10":35,"11":35,"01":3,"00":1},"X\u002BX\u002B":{"00":47,"01":47,"11":4,"10":2},"Y-Y\u002B":{"00":43,"11":42,"10":3,"01":1},"X-X-":{"00":43,"01":42,"10":2,"11":2},"Z-Z\u002B":{"00":3,"01":37,"11":35,"10":1},"X\u002BX-":{"10":42,"11":40,"01":2,"00":3},"Y-Y-":{"01":37,"10":37,"00":2,"11":1},"Z-Z-":{"00":45,"10":45,"01":2,"11":2},"Z\u002BZ-":{"01":40,"11":40,"00":1,"10":1}}}</S>
    </MS>
  </Obj>
</Objs>