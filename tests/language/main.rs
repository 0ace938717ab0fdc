//! The model language, through the public interface.

mod corpus;
