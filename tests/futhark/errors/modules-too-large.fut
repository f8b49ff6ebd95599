-- ==
-- error: the modules expand to too much

module type s0 = {type t}
module type s1 = {module a: s0 module b: s0 module c: s0 module d: s0}
module type s2 = {module a: s1 module b: s1 module c: s1 module d: s1}
module type s3 = {module a: s2 module b: s2 module c: s2 module d: s2}
module type s4 = {module a: s3 module b: s3 module c: s3 module d: s3}
module type s5 = {module a: s4 module b: s4 module c: s4 module d: s4}
module type s6 = {module a: s5 module b: s5 module c: s5 module d: s5}
module type s7 = {module a: s6 module b: s6 module c: s6 module d: s6}
module type s8 = {module a: s7 module b: s7 module c: s7 module d: s7}
module type s9 = {module a: s8 module b: s8 module c: s8 module d: s8}
module type s10 = {module a: s9 module b: s9 module c: s9 module d: s9}
