<instantiation type="solution">
  <list> x y </list>
  <values> 2 7 </values>
</instantiation>
