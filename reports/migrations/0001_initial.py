import django.db.models.deletion
import django.utils.timezone
import soillab.reports.models.reports
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('samples', '0001_initial'),
        ('tests_app', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='SealKey',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('encrypted', models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name='Unissued',
            fields=[
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='unissued', serialize=False, to='tests_app.record')),
            ],
        ),
        migrations.CreateModel(
            name='Inclusion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('sample_details', models.JSONField(default=dict)),
                ('outdated', models.BooleanField(default=False)),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='inclusions', to='tests_app.revision')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Lot',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('asked_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('moved_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('finished', models.BooleanField(default=False)),
                ('asked_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Report',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('sheet', 'Result sheet'), ('summary', 'Summary table'), ('volume', 'Project volume')], max_length=20, verbose_name='Kind')),
                ('number', models.CharField(max_length=20, unique=True, verbose_name='Report no.')),
                ('token', models.CharField(default=soillab.reports.models.reports.new_token, max_length=40, unique=True)),
                ('state', models.CharField(choices=[('reserved', 'Not issued'), ('issued', 'Current'), ('replaced', 'Replaced'), ('withdrawn', 'Withdrawn')], default='reserved', max_length=20, verbose_name='State')),
                ('issued_at', models.DateTimeField(blank=True, null=True)),
                ('sealed', models.FileField(blank=True, max_length=200, upload_to='')),
                ('sha256', models.CharField(blank=True, max_length=64, verbose_name='SHA-256')),
                ('self_signed', models.BooleanField(default=False)),
                ('unsealed', models.FileField(blank=True, max_length=200, upload_to='')),
                ('unsealed_sha256', models.CharField(blank=True, max_length=64)),
                ('countersigned', models.FileField(blank=True, max_length=200, upload_to='')),
                ('countersigned_sha256', models.CharField(blank=True, max_length=64, verbose_name='SHA-256 of the signed copy')),
                ('countersigners', models.TextField(blank=True, verbose_name='Digitally signed by')),
                ('changes', models.JSONField(blank=True, default=list)),
                ('reason', models.TextField(blank=True)),
                ('withdrawn_at', models.DateTimeField(blank=True, null=True)),
                ('withdrawal_reason', models.TextField(blank=True)),
                ('project_details', models.JSONField(blank=True, default=dict)),
                ('fingerprint', models.CharField(blank=True, max_length=64)),
                ('project_changed', models.BooleanField(default=False)),
                ('outdated', models.BooleanField(default=False)),
                ('to_announce', models.BooleanField(default=False)),
                ('issued_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('parts', models.ManyToManyField(blank=True, related_name='volumes', to='reports.report')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='reports', to='samples.project', verbose_name='Project')),
                ('record', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='reports', to='tests_app.record')),
                ('replaces', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='replacement', to='reports.report')),
                ('revisions', models.ManyToManyField(related_name='reports', through='reports.Inclusion', to='tests_app.revision')),
                ('withdrawn_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'Report',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='LotItem',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField()),
                ('approved', models.BooleanField(default=False)),
                ('refusal', models.JSONField(blank=True, null=True)),
                ('lot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='items', to='reports.lot')),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.record')),
                ('report', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='reports.report')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Job',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('sheet', 'Result sheet'), ('summary', 'Summary table'), ('volume', 'Project volume')], max_length=20)),
                ('reason', models.TextField(blank=True)),
                ('asked_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('task_id', models.UUIDField(blank=True, null=True)),
                ('stage', models.CharField(choices=[('waiting', 'Waiting its turn'), ('checking', 'Checking the results'), ('sheets', 'Issuing result sheets'), ('table', 'Printing the summary table'), ('pages', 'Printing the soil names and charts'), ('joining', 'Joining the pages'), ('sealing', 'Sealing')], default='waiting', max_length=20)),
                ('done', models.PositiveIntegerField(default=0)),
                ('steps', models.PositiveIntegerField(default=0)),
                ('failure', models.JSONField(blank=True, null=True)),
                ('asked_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='jobs', to='samples.project')),
                ('replacing', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='reports.report')),
                ('report', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='reports.report')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.AddField(
            model_name='inclusion',
            name='report',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='inclusions', to='reports.report'),
        ),
        migrations.AddIndex(
            model_name='report',
            index=models.Index(condition=models.Q(('outdated', True)), fields=['id'], name='outdated_reports'),
        ),
        migrations.AddIndex(
            model_name='report',
            index=models.Index(condition=models.Q(('to_announce', True)), fields=['id'], name='reports_to_announce'),
        ),
        migrations.AddIndex(
            model_name='report',
            index=models.Index(fields=['kind', 'id'], name='reports_rep_kind_e01c53_idx'),
        ),
        migrations.AddIndex(
            model_name='report',
            index=models.Index(fields=['state', 'id'], name='reports_rep_state_81d52e_idx'),
        ),
        migrations.AddIndex(
            model_name='report',
            index=models.Index(fields=['project', 'state', 'id'], name='reports_rep_project_93921a_idx'),
        ),
        migrations.AddConstraint(
            model_name='report',
            constraint=models.UniqueConstraint(condition=models.Q(('state__in', ['reserved', 'issued'])), fields=('record', 'state'), name='one_current_sheet_of_a_record'),
        ),
        migrations.AddConstraint(
            model_name='report',
            constraint=models.UniqueConstraint(condition=models.Q(('record', None), ('state__in', ['reserved', 'issued'])), fields=('project', 'kind', 'state'), name='one_current_report_of_a_project'),
        ),
        migrations.AddConstraint(
            model_name='report',
            constraint=models.CheckConstraint(condition=models.Q(('state', 'reserved'), models.Q(('sha256', ''), _negated=True), _connector='OR'), name='issued_reports_have_bytes'),
        ),
        migrations.AddConstraint(
            model_name='job',
            constraint=models.UniqueConstraint(condition=models.Q(('failure__isnull', True), ('report', None)), fields=('project', 'kind'), name='one_open_job_of_a_project'),
        ),
        migrations.AddIndex(
            model_name='inclusion',
            index=models.Index(condition=models.Q(('outdated', True)), fields=['report'], name='outdated_inclusions'),
        ),
        migrations.AddConstraint(
            model_name='inclusion',
            constraint=models.UniqueConstraint(fields=('report', 'revision'), name='a_revision_once_in_a_report'),
        ),
    ]
