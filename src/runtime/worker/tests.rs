//! Tests of the worker thread.
