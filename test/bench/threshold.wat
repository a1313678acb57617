;; The engine's threshold scan in WebAssembly SIMD, for a lower limit only. Values are at address 0, and the indices
;; where matching starts and stops go to $out. Returns how many there are. The length must be a multiple of 4.
(module
  (memory (export "memory") 2)
  (func (export "scan") (param $length i32) (param $above f64) (param $first i32) (param $out i32) (result i32)
    (local $i i32) (local $count i32) (local $limit v128) (local $matches i32) (local $changes i32)
    (local.set $limit (f64x2.splat (local.get $above)))
    (loop $fours
      (local.set $matches (i32.or
        (i64x2.bitmask (f64x2.ge (v128.load (i32.shl (local.get $i) (i32.const 3))) (local.get $limit)))
        (i32.shl
          (i64x2.bitmask (f64x2.ge (v128.load offset=16 (i32.shl (local.get $i) (i32.const 3))) (local.get $limit)))
          (i32.const 2))))
      (local.set $changes (i32.and (i32.const 15) (i32.xor (local.get $matches)
        (i32.or (i32.shl (local.get $matches) (i32.const 1)) (i32.and (local.get $count) (i32.const 1))))))
      (block $written (loop $bounds
        (br_if $written (i32.eqz (local.get $changes)))
        (i32.store (i32.add (local.get $out) (i32.shl (local.get $count) (i32.const 2)))
          (i32.add (local.get $first) (i32.add (local.get $i) (i32.ctz (local.get $changes)))))
        (local.set $count (i32.add (local.get $count) (i32.const 1)))
        (local.set $changes (i32.and (local.get $changes) (i32.sub (local.get $changes) (i32.const 1))))
        (br $bounds)))
      (br_if $fours (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $length))))
    (local.get $count)))
