package io.portcullis.store.edit;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;

/** One role for one subject, and the line of the file that asks for it. */
public record AssignmentRow(int line, Scope scope, SubjectId subject, Assignment role) {}
