import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('samples', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Equipment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind_id', models.CharField(max_length=40, verbose_name='Kind')),
                ('number', models.CharField(max_length=40, verbose_name='Item number')),
                ('key', models.CharField(blank=True, editable=False, max_length=120)),
                ('description', models.CharField(blank=True, max_length=200, verbose_name='Description')),
                ('retired', models.BooleanField(default=False, verbose_name='Out of use')),
            ],
            options={
                'verbose_name': 'Equipment',
                'ordering': ['kind_id', 'key'],
                'constraints': [models.UniqueConstraint(models.F('key'), models.F('kind_id'), name='one_item_of_a_number', violation_error_message='The register already has an item of this kind with that number.')],
            },
        ),
        migrations.CreateModel(
            name='Calibration',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('calibrated_on', models.DateField(verbose_name='Date calibrated')),
                ('due_on', models.DateField(verbose_name='Next calibration due')),
                ('certificate', models.CharField(blank=True, max_length=200, verbose_name='Certificate no. and issuer')),
                ('readings', models.JSONField(blank=True, default=dict, verbose_name='Readings')),
                ('results', models.JSONField(blank=True, default=dict, verbose_name='Results')),
                ('void_reason', models.TextField(blank=True, verbose_name='Reason for voiding')),
                ('entered_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Entered by')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='calibrations', to='tests_app.equipment', verbose_name='Equipment')),
            ],
            options={
                'ordering': ['-calibrated_on', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Record',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('test', models.CharField(max_length=40, verbose_name='Test')),
                ('state', models.CharField(choices=[('draft', 'In progress'), ('returned', 'Returned'), ('submitted', 'Submitted'), ('checked', 'Checked'), ('approved', 'Approved'), ('cancelled', 'Cancelled')], default='draft', max_length=20, verbose_name='State')),
                ('state_since', models.DateTimeField(default=django.utils.timezone.now)),
                ('ordered_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('due_on', models.DateField(blank=True, null=True, verbose_name='Due date')),
                ('chosen', models.BooleanField(default=False, verbose_name='Counts among repeats')),
                ('version', models.PositiveIntegerField(default=1)),
                ('reshaped_version', models.PositiveIntegerField(default=0)),
                ('return_reason', models.TextField(blank=True)),
                ('doubt', models.PositiveSmallIntegerField(default=0)),
                ('awaits_choice', models.BooleanField(default=False)),
                ('assignee', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Assignee')),
                ('pair', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.record', verbose_name='Parallel test')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='records', to='samples.project')),
                ('sample', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='records', to='samples.sample')),
            ],
            options={
                'verbose_name': 'Test',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Comment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('path', models.CharField(blank=True, max_length=120)),
                ('text', models.TextField(verbose_name='Comment')),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('resolved', models.BooleanField(default=False)),
                ('author', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='comments', to='tests_app.record')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Revision',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveSmallIntegerField(default=1)),
                ('method_id', models.CharField(max_length=60, verbose_name='Method')),
                ('tested_on', models.DateField(blank=True, null=True, verbose_name='Date tested')),
                ('typed', models.JSONField(default=dict)),
                ('readings', models.JSONField(default=dict)),
                ('results', models.JSONField(null=True)),
                ('reported', models.JSONField(default=dict)),
                ('checks', models.JSONField(default=list)),
                ('calculation_version', models.PositiveSmallIntegerField(default=0)),
                ('amendment_reason', models.TextField(blank=True)),
                ('deviation_reason', models.TextField(blank=True)),
                ('submitted_at', models.DateTimeField(blank=True, null=True)),
                ('checked_at', models.DateTimeField(blank=True, null=True)),
                ('approved_at', models.DateTimeField(blank=True, db_index=True, null=True)),
                ('approved_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('authors', models.ManyToManyField(related_name='+', to=settings.AUTH_USER_MODEL)),
                ('checked_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='tests_app.record')),
                ('tested_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.AddField(
            model_name='record',
            name='approved',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.revision'),
        ),
        migrations.AddField(
            model_name='record',
            name='current',
            field=models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.revision'),
        ),
        migrations.CreateModel(
            name='Photo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('file', models.FileField(max_length=200, upload_to='')),
                ('sha256', models.CharField(max_length=64)),
                ('thumbnail', models.BinaryField()),
                ('caption', models.CharField(blank=True, max_length=200, verbose_name='Caption')),
                ('added_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('added_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='photos', to='tests_app.record')),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.revision')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='ItemUse',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('path', models.CharField(max_length=120)),
                ('kind_id', models.CharField(max_length=40)),
                ('key', models.CharField(max_length=120)),
                ('busy', models.BooleanField(default=False)),
                ('superseded', models.BooleanField(default=False)),
                ('calibration', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='uses', to='tests_app.calibration')),
                ('equipment', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='uses', to='tests_app.equipment')),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='item_uses', to='tests_app.revision')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Borrowing',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('path', models.CharField(max_length=120)),
                ('sample_property', models.CharField(max_length=40)),
                ('value', models.CharField(max_length=60)),
                ('source_value', models.CharField(blank=True, max_length=60)),
                ('source_changed', models.BooleanField(default=False)),
                ('source', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='lendings', to='tests_app.record')),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='borrowings', to='tests_app.revision')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Stopwatch',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('started_at', models.DateTimeField(blank=True, db_index=True, null=True, verbose_name='End of the first stirring')),
                ('restarted_at', models.DateTimeField(blank=True, null=True, verbose_name='End of the second stirring')),
                ('stopped_at', models.DateTimeField(blank=True, null=True, verbose_name='End of timing')),
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='stopwatch', to='tests_app.record')),
            ],
        ),
        migrations.AddConstraint(
            model_name='revision',
            constraint=models.UniqueConstraint(models.F('record'), models.F('number'), name='one_revision_of_a_number'),
        ),
        migrations.AddIndex(
            model_name='record',
            index=models.Index(fields=['state', '-doubt', 'state_since'], name='tests_app_r_state_5d41f4_idx'),
        ),
        migrations.AddIndex(
            model_name='record',
            index=models.Index(fields=['assignee', 'state', 'due_on'], name='tests_app_r_assigne_56e41f_idx'),
        ),
        migrations.AddIndex(
            model_name='record',
            index=models.Index(fields=['state', 'state_since'], name='tests_app_r_state_4506d2_idx'),
        ),
        migrations.AddIndex(
            model_name='record',
            index=models.Index(condition=models.Q(('awaits_choice', True)), fields=['sample'], name='repeats_awaiting_choice'),
        ),
        migrations.AddIndex(
            model_name='itemuse',
            index=models.Index(condition=models.Q(('busy', True)), fields=['key'], name='busy_items'),
        ),
        migrations.AddIndex(
            model_name='itemuse',
            index=models.Index(condition=models.Q(('superseded', True)), fields=['id'], name='superseded_copies'),
        ),
        migrations.AddIndex(
            model_name='itemuse',
            index=models.Index(fields=['equipment', 'id'], name='uses_of_an_item'),
        ),
        migrations.AddIndex(
            model_name='borrowing',
            index=models.Index(condition=models.Q(('source_changed', True)), fields=['revision'], name='changed_sources'),
        ),
    ]
