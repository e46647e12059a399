<instance format="XCSP3" type="CSP">
  <variables>
    <var id="x"> 0..9 </var>
    <var id="y"> 0..9 </var>
  </variables>
  <constraints>
    <intension> le(add(x,3),y) </intension>
  </constraints>
</instance>
