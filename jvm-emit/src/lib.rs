//! jvm-emit
