//! Exact linear algebra and linear representations.
